#include <numbers>

#include "KOKKOS/elementary.h"
#include "potential/pair_potential.h"

namespace mote {
namespace {

/// E = H exp(-(r - rmh)^2 / (2 sigmah^2)) / (sigmah sqrt(2 pi))
struct GaussianShell {
  static Syntax settings() { return Syntax("A Gaussian barrier or well at a distance.", {global_cutoff()}); }
  static Syntax coefficients() {
    return Syntax("", {arg::real("H").means("its area"), arg::real("rmh").means("its place"),
                       arg::real("sigmah").above(0).means("its width"), own_cutoff()});
  }

  template <class Real>
  struct Parameters {
    Real height;
    Real peak;
    Real per_width;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    return {c["H"] / (c["sigmah"] * sqrt(2 * std::numbers::pi)), c["rmh"], 1 / c["sigmah"]};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real r = sqrt(r2);
    const Real widths = (r - p.peak) * p.per_width;
    const Real energy = p.height * exponential(-0.5 * widths * widths);
    return {energy, only_if(r > 0.0, energy * widths * p.per_width / r)};
  }

  /// The result is a well only if both are.
  static Coefficients mix(const Coefficients& a, const Coefficients& b, Mixer mixer) {
    const double area = mixer.energy(std::abs(a["H"]), std::abs(b["H"]), a["sigmah"], b["sigmah"]);
    return {{"H", a["H"] < 0 && b["H"] < 0 ? -area : area},
            {"rmh", mixer.length(a["rmh"], b["rmh"])},
            {"sigmah", mixer.length(a["sigmah"], b["sigmah"])}};
  }

  static constexpr bool needs_doubles = true;
};

const bool gauss_cut_registered = register_pair<GaussianShell>("gauss/cut");

}  // namespace
}  // namespace mote
