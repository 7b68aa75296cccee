#include "potential/lepton_links.h"

namespace mote {
namespace {

struct LeptonDihedral : LeptonLink {
  static constexpr std::string_view argument = "phi";

  static Syntax coefficients() {
    return Syntax("The energy is a formula of phi, which goes from 0 to 2 pi.", {arg::word("formula")});
  }

  static Parameters<double> parameters(const Coefficients& c) { return {c["table address"], 0}; }

  template <class Real>
  MOTE_INLINE static TorsionTerm<Real> evaluate(Real cosine, Real sine, const Parameters<Real>& p) {
    const Sloped<Real> energy = run_lepton(p.program, Direction<Real>{cosine, sine}.positive_angle());
    return {energy.value, energy.slope};
  }
};

const bool dihedral_lepton_registered = register_dihedral<LeptonDihedral, LeptonLinks>("lepton");

}  // namespace
}  // namespace mote
