#include "potential/coulomb.h"

namespace mote {
namespace {

/// E = A exp(-kappa r) / r
struct Yukawa {
  static Syntax settings() {
    return Syntax("A screened repulsion that needs no charges.", {screening(), global_cutoff()});
  }
  static Syntax coefficients() { return Syntax("", {arg::real("A"), own_cutoff()}); }

  template <class Real>
  struct Parameters {
    Real amplitude;
    Real kappa;
  };

  static Parameters<double> parameters(const Coefficients& c) { return {c["A"], c["kappa"]}; }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    return screened_coulomb(r2, p.amplitude, p.kappa);
  }

  static bool interacts(const Coefficients& c) { return c["A"] != 0; }
  static Coefficients mix(const Coefficients& a, const Coefficients& b, Mixer /*mixer*/) {
    return {{"A", sqrt(a["A"] * b["A"])}};
  }
};

const bool yukawa_registered = register_pair<Yukawa>("yukawa");

}  // namespace
}  // namespace mote
