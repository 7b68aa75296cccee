#include "potential/bonded_potential.h"
#include "potential/link_angles.h"

namespace mote {
namespace {

struct QuadraticDihedral {
  static Syntax coefficients() {
    return Syntax("The energy K (phi - phi0)^2, with the difference between -180 and 180 degrees.",
                  {arg::real("K").means("energy per radian squared"), arg::real("phi0").means("in degrees")});
  }

  template <class Real>
  struct Parameters {
    Real stiffness;
    Direction<Real> back;  ///< by phi0
  };

  static Parameters<double> parameters(const Coefficients& c) { return {c["K"], direction_at(-c["phi0"])}; }

  template <class Real>
  MOTE_INLINE static TorsionTerm<Real> evaluate(Real cosine, Real sine, const Parameters<Real>& p) {
    const Real twist = Direction<Real>{cosine, sine}.turned_by(p.back).angle();
    return {p.stiffness * twist * twist, 2.0 * p.stiffness * twist};
  }
};

const bool dihedral_quadratic_registered = register_dihedral<QuadraticDihedral>("quadratic");

}  // namespace
}  // namespace mote
