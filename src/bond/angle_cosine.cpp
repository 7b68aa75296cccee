#include "potential/bonded_potential.h"

namespace mote {
namespace {

/// E = K (1 + cos theta)
struct CosineAngle {
  static Syntax coefficients() {
    return Syntax("The bending energy K (1 + cos theta) of a worm-like chain.", {arg::real("K")});
  }

  template <class Real>
  struct Parameters {
    Real stiffness;
  };

  static Parameters<double> parameters(const Coefficients& c) { return {c["K"]}; }

  template <class Real>
  MOTE_INLINE static AngleTerm<Real> evaluate(Real cosine, const Parameters<Real>& p) {
    return {p.stiffness * (1.0 + cosine), p.stiffness};
  }
};

const bool cosine_angle_registered = register_angle<CosineAngle>("cosine");

}  // namespace
}  // namespace mote
