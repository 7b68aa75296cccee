#include "potential/link_table.h"

namespace mote {
namespace {

struct TabulatedAngle : LinkTable {
  static Syntax coefficients() { return syntax("angles"); }

  template <class Real>
  MOTE_INLINE static AngleTerm<Real> evaluate(Real cosine, const Parameters<Real>& p) {
    const Direction<Real> theta = bend_with(cosine);
    return angle_term(theta, at(theta.angle(), p));
  }
};

const bool angle_table_registered = register_angle<TabulatedAngle, TabulatedLinks>("table");

}  // namespace
}  // namespace mote
