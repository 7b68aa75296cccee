#include "KOKKOS/elementary.h"
#include "potential/pair_potential.h"

namespace mote {
namespace {

/// E = -A exp(-B r^2)
struct Gauss {
  static Syntax settings() {
    return Syntax("A Gaussian well, or with A < 0 a Gaussian core.", {global_cutoff()});
  }
  static Syntax coefficients() {
    return Syntax("", {arg::real("A"), arg::real("B").at_least(0), own_cutoff()});
  }

  template <class Real>
  struct Parameters {
    Real depth;
    Real sharpness;
  };

  static Parameters<double> parameters(const Coefficients& c) { return {c["A"], c["B"]}; }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real energy = -p.depth * exponential(-p.sharpness * r2);
    return {energy, 2.0 * p.sharpness * energy};
  }

  /// The widths mix as lengths. The result repels if either does.
  static Coefficients mix(const Coefficients& a, const Coefficients& b, Mixer mixer) {
    const double width_a = sqrt(0.5 / a["B"]);
    const double width_b = sqrt(0.5 / b["B"]);
    const double depth = mixer.energy(std::abs(a["A"]), std::abs(b["A"]), width_a, width_b);
    return {{"A", a["A"] < 0 || b["A"] < 0 ? -depth : depth},
            {"B", 0.5 / std::pow(mixer.length(width_a, width_b), 2)}};
  }
};

const bool gauss_registered = register_pair<Gauss>("gauss");

}  // namespace
}  // namespace mote
