#include "potential/link_shapes.h"

namespace mote {
namespace {

struct PeriodicCosineAngle {
  static Syntax coefficients() {
    return Syntax("The energy 2 C [1 - B (-1)^n cos(n theta)] / n^2.",
                  {arg::real("C"), sign_parameter("B"), multiplicity_parameter().at_least(1)});
  }

  template <class Real>
  struct Parameters {
    Real mean;
    Real amplitude;
    Real multiplicity;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    const double mean = 2 * c["C"] / (c["n"] * c["n"]);
    return {mean, -mean * sign_of(c, "B") * std::pow(-1, std::round(c["n"])), std::round(c["n"])};
  }

  /// Chebyshev's recursion gives cos(n theta), and sin(n theta) / sin theta without dividing.
  template <class Real>
  MOTE_INLINE static AngleTerm<Real> evaluate(Real cosine, const Parameters<Real>& p) {
    Real multiple = cosine;
    Real sine_ratio = 1.0;
    for (int n = 1; simd::any(p.multiplicity > n); ++n) {
      const Real next = cosine * multiple - (1.0 - cosine * cosine) * sine_ratio;
      sine_ratio = select(p.multiplicity > n, cosine * sine_ratio + multiple, sine_ratio);
      multiple = select(p.multiplicity > n, next, multiple);
    }
    return {p.mean + p.amplitude * multiple, p.amplitude * p.multiplicity * sine_ratio};
  }
};

const bool angle_cosine_periodic_registered = register_angle<PeriodicCosineAngle>("cosine/periodic");

}  // namespace
}  // namespace mote
