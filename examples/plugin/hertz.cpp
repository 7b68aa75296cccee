#include <mote/pair.h>

namespace mote {
namespace {

/// E = epsilon (1 - r / cutoff)^(5/2)
struct Hertz {
  static Syntax settings() { return Syntax("The repulsion of elastic spheres.", {global_cutoff()}); }
  static Syntax coefficients() { return Syntax("", {arg::real("epsilon").at_least(0), own_cutoff()}); }

  template <class Real>
  struct Parameters {
    Real epsilon;
    Real per_cutoff;
  };

  static Parameters<double> parameters(const Coefficients& c) { return {c["epsilon"], 1 / c["cutoff"]}; }

  // Real is a double or a SIMD pack, so there are no branches. Results beyond the cutoff are discarded.
  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real r = sqrt(r2);
    const Real gap = 1.0 - r * p.per_cutoff;
    const Real overlap = only_if(gap > 0.0, gap);
    const Real common = p.epsilon * overlap * sqrt(overlap);
    return {common * overlap, only_if(r > 0.0, 2.5 * p.per_cutoff * common / r)};
  }
};

const bool hertz_registered = register_pair<Hertz>("hertz");

}  // namespace
}  // namespace mote
