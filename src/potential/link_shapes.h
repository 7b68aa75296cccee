// Functions that several bonded styles have in common, each with coefficients of its own.
#pragma once

#include "potential/bonded_potential.h"
#include "potential/link_angles.h"

namespace mote {

inline Parameter multiplicity_parameter() { return arg::integer("n").at_least(0).at_most(1000); }
inline Parameter sign_parameter(std::string name) { return arg::integer(std::move(name)).means("1 or -1"); }

inline double sign_of(const Coefficients& c, std::string_view name) {
  if (std::abs(c[name]) != 1) fail("the coefficient {} is a sign; make it 1 or -1, not {:g}", name, c[name]);
  return c[name];
}

/// By the factors of x^0 to x^4.
template <class Real>
struct Quartic {
  std::array<Real, 5> a;

  [[nodiscard]] MOTE_INLINE Sloped<Real> at(Real x) const {
    return {mul_add(mul_add(mul_add(mul_add(a[4], x, a[3]), x, a[2]), x, a[1]), x, a[0]),
            mul_add(mul_add(mul_add(4.0 * a[4], x, 3.0 * a[3]), x, 2.0 * a[2]), x, a[1])};
  }
};

/// A quartic in r - r0, up to a cutoff.
struct BondPolynomial {
  using Kernel = BondPolynomial;

  template <class Real>
  struct Parameters {
    Quartic<Real> energy;
    Real rest_length;
    Real cutoff;
  };

  static Parameters<double> shifted_spring(const Coefficients& c, double cutoff) {
    if (c["r0"] == c["rc"])
      fail("a shifted harmonic bond with r0 = rc is infinitely stiff; make them differ");
    return {{-c["Umin"], 0, c["Umin"] / std::pow(c["rc"] - c["r0"], 2), 0, 0}, c["r0"], cutoff};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real r = sqrt(r2);
    const Term<Real> term = bond_term(r, p.energy.at(r - p.rest_length));
    return {select(r > p.cutoff, 0.0, term.energy), select(r > p.cutoff, 0.0, term.force_over_r)};
  }
};

/// E = mean - amplitude cos(theta - theta0)
struct CosineWell {
  using Kernel = CosineWell;

  template <class Real>
  struct Parameters {
    Real mean;
    Real amplitude;
    Direction<Real> back;  ///< by theta0
  };

  template <class Real>
  MOTE_INLINE static AngleTerm<Real> evaluate(Real cosine, const Parameters<Real>& p) {
    const Direction<Real> theta = bend_with(cosine);
    const Direction<Real> bend = theta.turned_by(p.back);
    return angle_term(theta, {p.mean - p.amplitude * bend.cosine, p.amplitude * bend.sine});
  }
};

/// A quartic in cos phi.
struct TorsionPolynomial {
  using Kernel = TorsionPolynomial;

  template <class Real>
  struct Parameters {
    Quartic<Real> energy;
  };

  template <class Real>
  MOTE_INLINE static TorsionTerm<Real> evaluate(Real cosine, Real sine, const Parameters<Real>& p) {
    const Sloped<Real> energy = p.energy.at(cosine);
    return {energy.value, -sine * energy.slope};
  }
};

/// E = mean + a cos(n phi) + b sin(n phi)
struct PeriodicTorsion {
  using Kernel = PeriodicTorsion;

  template <class Real>
  struct Parameters {
    Real mean;
    Real of_cosine;
    Real of_sine;
    Real multiplicity;
  };

  /// For K [1 + cos(n phi - d)].
  static Parameters<double> with_phase(double height, double multiplicity, double degrees) {
    const Direction<double> phase = direction_at(degrees);
    return {height, height * phase.cosine, height * phase.sine, multiplicity};
  }

  template <class Real>
  MOTE_INLINE static TorsionTerm<Real> evaluate(Real cosine, Real sine, const Parameters<Real>& p) {
    const Direction<Real> multiple = Direction<Real>{cosine, sine}.times(p.multiplicity);
    return {p.mean + p.of_cosine * multiple.cosine + p.of_sine * multiple.sine,
            p.multiplicity * (p.of_sine * multiple.cosine - p.of_cosine * multiple.sine)};
  }
};

}  // namespace mote
