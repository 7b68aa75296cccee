// Pair styles coul/cut and coul/debye.
#include "pair/coulomb.h"

namespace mote {
namespace {

struct OnlyCharges {
  static Syntax coefficients() { return Syntax("", {own_cutoff()}); }

  template <class Real>
  struct Parameters {
    Real unused;
  };

  static Parameters<double> parameters(const Coefficients& /*c*/) { return {0}; }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real /*r2*/, const Parameters<Real>& /*p*/) {
    return {0.0, 0.0};
  }

  static double force_scale(const Coefficients& /*c*/) { return 0; }
  static Coefficients mix(const Coefficients& /*a*/, const Coefficients& /*b*/, Mixer /*mixer*/) {
    return {};
  }
};

struct CoulombCut : WithCoulomb<OnlyCharges, false> {
  static Syntax settings() { return Syntax("Coulomb's law, cut off.", {global_cutoff()}); }
};

struct CoulombDebye : WithCoulomb<OnlyCharges, true> {
  static Syntax settings() {
    return Syntax("Coulomb's law with Debye screening, cut off.", {screening(), global_cutoff()});
  }
};

const bool coul_registered =
    register_pair<CoulombCut>("coul/cut") && register_pair<CoulombDebye>("coul/debye");

}  // namespace
}  // namespace mote
