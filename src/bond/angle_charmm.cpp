#include "potential/bonded_potential.h"
#include "potential/link_angles.h"

namespace mote {
namespace {

/// A harmonic angle, and the spring of Urey and Bradley between its outer atoms.
struct CharmmAngle {
  static Syntax coefficients() {
    return Syntax("The energy K (theta - theta0)^2 + Kub (r - rub)^2, where r lies between the outer atoms.",
                  {arg::real("K").means("energy per radian squared"), arg::real("theta0").means("in degrees"),
                   arg::real("Kub"), arg::real("rub")});
  }

  template <class Real>
  struct Parameters {
    Real stiffness;
    Real rest_angle;
    Real span_stiffness;
    Real rest_span;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    return {c["K"], c["theta0"] * degree, c["Kub"], c["rub"]};
  }

  template <class Real>
  MOTE_INLINE static AngleTerm<Real> evaluate(Real cosine, const Parameters<Real>& p) {
    const Direction<Real> theta = bend_with(cosine);
    const Real bend = theta.angle() - p.rest_angle;
    return angle_term(theta, {p.stiffness * bend * bend, 2.0 * p.stiffness * bend});
  }
};

/// The same under another name, for which the drivers find the bending forces alone.
struct CharmmBending : OfLinks<CharmmAngle, 3> {};

}  // namespace

/// An angle's potential sees only the cosine, so the spring is added here.
template <class Real>
struct LinkForces<OfLinks<CharmmAngle, 3>, Real> : LinkForces<CharmmBending, Real> {
  using Bending = LinkForces<CharmmBending, Real>;
  using Entry = BondedEntry<OfLinks<CharmmAngle, 3>, Real>;

  Triple<Real> spring;

  MOTE_INLINE void apply_potential(const Entry& entry) {
    const CharmmAngle::Parameters<Real>& p = entry.parameters;
    Bending::apply_potential({entry.watched2, p});
    const Triple<Real> span = this->arms[0] - this->arms[1];
    const Real r = sqrt(dot(span, span));
    const Real stretch = r - p.rest_span;
    spring = only_if(r > 0.0, -2.0 * p.span_stiffness * stretch / r) * span;
    this->energy = this->energy + p.span_stiffness * stretch * stretch;
  }

  MOTE_INLINE void resolve() {
    Bending::resolve();
    this->forces = {this->forces[0] + spring, this->forces[1] - spring};
  }

  MOTE_INLINE void evaluate(const Entry& entry) {
    this->measure();
    apply_potential(entry);
    resolve();
  }

  [[nodiscard]] MOTE_INLINE bool is_long(const ForcePass& /*pass*/, const Entry& /*entry*/) const {
    return false;
  }
};

namespace {

const bool angle_charmm_registered = register_angle<CharmmAngle>("charmm");

}  // namespace
}  // namespace mote
