#include "KOKKOS/elementary.h"
#include "potential/pair_potential.h"

namespace mote {
namespace {

/// Lennard-Jones, integrated over two spheres or over one (Everaers and Ejtehadi). Lengths are in units of
/// sigma.
struct Colloid {
  static Syntax settings() {
    return Syntax("Spheres made of Lennard-Jones matter, and the solvent between them.", {global_cutoff()});
  }
  static Syntax coefficients() {
    return Syntax("", {arg::real("A").means("the Hamaker constant"), arg::real("sigma").at_least(0),
                       arg::real("d1").at_least(0).means("a diameter, or 0 for solvent"),
                       arg::real("d2").at_least(0), own_cutoff()});
  }

  template <class Real>
  struct Parameters {
    Real hamaker;
    Real per_sigma2;
    Real larger_radius;
    Real smaller_radius;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    const double sigma = c["sigma"];
    return {c["A"], 1 / (sigma * sigma), std::max(c["d1"], c["d2"]) / (2 * sigma),
            std::min(c["d1"], c["d2"]) / (2 * sigma)};
  }

  // The three forms, for a Hamaker constant of 1.

  template <class Real>
  MOTE_INLINE static Term<Real> of_points(Real r2) {
    const Real inverse2 = 1.0 / r2;
    const Real inverse6 = inverse2 * inverse2 * inverse2;
    return {inverse6 * (inverse6 - 1.0) * (1.0 / 36),
            inverse6 * inverse2 * (2.0 * inverse6 - 1.0) * (1.0 / 6)};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> of_sphere_and_point(Real r2, Real radius) {
    const Real a2 = radius * radius;
    const Real inverse = 1.0 / (r2 - a2);
    const Real inverse3 = inverse * inverse * inverse;
    const Real attraction = (2.0 / 9) * a2 * radius * inverse3;
    const Real repulsion = attraction * inverse3 * inverse3;
    const Real polynomial = ((r2 + 4.2 * a2) * r2 + 3.0 * a2 * a2) * r2 + (1.0 / 3) * a2 * a2 * a2;
    const Real slope = (3.0 * r2 + 8.4 * a2) * r2 + 3.0 * a2 * a2;
    return {repulsion * polynomial - attraction,
            repulsion * (18.0 * polynomial * inverse - 2.0 * slope) - 6.0 * attraction * inverse};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> of_spheres(Real r2, Real a, Real b) {
    const Real r = sqrt(r2);
    Real sum = 0.0;
    Real descent = 0.0;  // minus its derivative
    for (int corner = 0; corner < 4; ++corner) {
      const double first_sign = corner % 2 == 0 ? 1 : -1;
      const double second_sign = corner < 2 ? 1 : -1;
      const Real offset = first_sign * a + second_sign * b;
      const Real inverse = 1.0 / (r + offset);
      const Real inverse2 = inverse * inverse;
      const Real inverse5 = (first_sign * second_sign) * inverse2 * inverse2 * inverse;
      const Real product = (30 * first_sign * second_sign) * a * b * inverse2;
      sum = sum + inverse5 * (1.0 + 5.0 * offset * inverse + product);
      descent = descent + inverse5 * inverse * (5.0 + 30.0 * offset * inverse + 7.0 * product);
    }
    const Real repulsion = sum / (37800.0 * r);

    const Real gap2 = r2 - (a + b) * (a + b);
    const Real near = 2.0 * a * b / gap2;
    const Real far = 2.0 * a * b / (r2 - (a - b) * (a - b));
    return {repulsion - (near + far + logarithm(far / near)) * (1.0 / 6),
            (repulsion + descent * (1.0 / 37800)) / r2 - (4.0 / 3) * near * far * far / gap2};
  }

  /// At an overlap the force is NaN, which stops the run.
  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real distance2, const Parameters<Real>& p) {
    const Real r2 = distance2 * p.per_sigma2;
    Term<Real> term = of_points(r2);
    const auto replace_where = [&](auto holds, const Term<Real>& other) {
      term = {select(holds, other.energy, term.energy), select(holds, other.force_over_r, term.force_over_r)};
    };
    const Real a = p.larger_radius;
    const Real b = p.smaller_radius;
    if (simd::any(a > 0.0)) replace_where(a > 0.0, of_sphere_and_point(r2, a));
    if (simd::any(b > 0.0)) replace_where(b > 0.0, of_spheres(r2, a, b));
    const Real strength = select(r2 > (a + b) * (a + b), p.hamaker, NAN);
    return {strength * term.energy, strength * p.per_sigma2 * term.force_over_r};
  }

  static bool interacts(const Coefficients& c) { return c["A"] != 0 && c["sigma"] > 0; }

  static Coefficients mix(const Coefficients& a, const Coefficients& b, Mixer mixer) {
    Coefficients mixed{{"A", mixer.energy(a["A"], b["A"], a["sigma"], b["sigma"])}};
    for (const char* length : {"sigma", "d1", "d2"}) mixed.set(length, mixer.length(a[length], b[length]));
    return mixed;
  }

  static constexpr bool needs_doubles = true;  // its terms cancel
};

const bool colloid_registered = register_pair<Colloid>("colloid");

}  // namespace
}  // namespace mote
