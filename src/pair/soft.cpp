#include <numbers>

#include "KOKKOS/elementary.h"
#include "potential/pair_potential.h"

namespace mote {
namespace {

/// E = A [1 + cos(pi r / cutoff)]
struct Soft {
  static Syntax settings() {
    return Syntax("A finite repulsion, for pushing overlapping atoms apart.", {global_cutoff()});
  }
  static Syntax coefficients() { return Syntax("", {arg::real("A"), own_cutoff()}); }

  template <class Real>
  struct Parameters {
    Real amplitude;
    Real wave_number;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    return {c["A"], std::numbers::pi / c["cutoff"]};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real r = sqrt(r2);
    const Real past_middle = p.wave_number * r - std::numbers::pi / 2;
    return {p.amplitude * (1.0 - small_sine(past_middle)),
            only_if(r > 0.0, p.amplitude * p.wave_number * small_cosine(past_middle) / r)};
  }

  static Coefficients mix(const Coefficients& a, const Coefficients& b, Mixer /*mixer*/) {
    return {{"A", sqrt(a["A"] * b["A"])}};
  }
};

const bool soft_registered = register_pair<Soft>("soft");

}  // namespace
}  // namespace mote
