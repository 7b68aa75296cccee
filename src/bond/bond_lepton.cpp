#include "potential/lepton_links.h"

namespace mote {
namespace {

struct LeptonBond : LeptonLink {
  static constexpr std::string_view argument = "r";

  static Syntax settings() { return offset_settings(); }
  static Syntax coefficients() {
    return Syntax("The energy is a formula of r, which stands for the length minus r0.",
                  {arg::real("r0"), arg::word("formula")});
  }

  static Parameters<double> parameters(const Coefficients& c) { return {c["table address"], c["r0"]}; }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real r = sqrt(r2);
    return bond_term(r, run_lepton(p.program, r - p.origin));
  }
};

const bool bond_lepton_registered = register_bond<LeptonBond, LeptonLinks>("lepton");

}  // namespace
}  // namespace mote
