#include <numbers>

#include "potential/oriented_style.h"

namespace mote {
namespace {

/// The membrane of Yuan, Huang, Li, Lykotrafitis and Zhang: one layer of particles, whose x axes are its
/// normals.
struct MembraneParticles : OrientedPotential {
  static Syntax settings() {
    return Syntax("Particles that attract each other side by side, and form a fluid membrane.",
                  {global_cutoff()});
  }
  static Syntax coefficients() {
    return Syntax("", {arg::real("epsilon"), arg::real("sigma").at_least(0),
                       arg::real("zeta").at_least(0.5).means("the steepness of the attraction"),
                       arg::real("mu").means("the stiffness against bending"),
                       arg::real("beta").means("the sine of the preferred tilt"), own_cutoff()});
  }

  template <class Real>
  struct Parameters {
    Real epsilon;
    Real minimum;
    Real wave_number;
    Real two_zeta;
    Real mu;
    Real beta;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    const double minimum = std::pow(2.0, 1.0 / 6) * c["sigma"];
    const double width = c["cutoff"] - minimum;
    return {c["epsilon"],  minimum, width > 0 ? std::numbers::pi / (2 * width) : 0,
            2 * c["zeta"], c["mu"], c["beta"]};
  }

  template <class Real>
  MOTE_INLINE static VectorTerm<Real> evaluate(const PairState<Real>& pair, const Parameters<Real>& p,
                                               Shared has_depth) {
    const Real r = sqrt(pair.r2);
    const Real inverse = 1.0 / r;
    const Triple<Real> e = inverse * pair.d;
    const Triple<Real> n1 = pair.orientations[0].x_axis();
    const Triple<Real> n2 = pair.orientations[1].x_axis();
    const Real tilt1 = p.beta + dot(n1, e);
    const Real tilt2 = p.beta - dot(n2, e);
    const Real phi = 1.0 + p.mu * (dot(n1, n2) + tilt1 * tilt2 - 2.0 * p.beta * p.beta - 1.0);

    // The rest is in units of epsilon. Within the minimum, the well is flat and a core is added.
    const auto is_core = r < p.minimum;
    const Real phase = p.wave_number * (r - p.minimum);
    const Real cosine = small_cosine(phase);
    const Real odd_power =
        exponential((p.two_zeta - 1.0) * logarithm(select(cosine > 0x1p-60, cosine, 0x1p-60)));
    const Real well = select(is_core, 1.0, odd_power * cosine);
    const Real ratio2 = p.minimum * p.minimum * inverse * inverse;
    const Real energy = only_if(is_core, (ratio2 - 1.0) * (ratio2 - 1.0)) - well * phi;
    const Real radial = select(is_core, 4.0 * ratio2 * (ratio2 - 1.0) * inverse,
                               -phi * p.two_zeta * p.wave_number * odd_power * small_sine(phase));

    const Real strength = pair.weight * p.epsilon;
    const Real bending = strength * well * p.mu;
    const Triple<Real> turn = (bending * inverse) * (tilt2 * n1 - tilt1 * n2);
    const VectorTerm<Real> term{turn + (strength * radial - dot(turn, e)) * e,
                                strength * energy,
                                0.0,
                                {bending * cross(n1, n2 + tilt2 * e), bending * cross(n2, n1 - tilt1 * e)}};
    return term.flattened(has_depth);
  }

  static Coefficients mix(const Coefficients& a, const Coefficients& b, Mixer mixer) {
    Coefficients mixed = LennardJones::mix(a, b, mixer);
    for (const char* name : {"zeta", "mu", "beta"}) {
      if (a[name] != b[name]) {
        fail("pair style ylz cannot mix {} = {:g} and {:g}; give the unlike types their own pair_coeff", name,
             a[name], b[name]);
      }
      mixed.set(name, a[name]);
    }
    return mixed;
  }
};

class MembraneStyle final : public OrientedStyle<MembraneParticles> {
 public:
  using OrientedStyle::OrientedStyle;

 private:
  [[nodiscard]] Coefficients with_type_properties(Coefficients coefficients, const TypePair& types,
                                                  const PairSetting& setting) const override {
    for (const int type : {types.first, types.second}) {
      if (setting.half_axes[type].lo.x > 0 || !MembraneParticles::interacts(coefficients)) continue;
      fail("pair style ylz needs orientations, and type {0} has points; add 'set type {0} shape 1 1 1'",
           type);
    }
    return coefficients;
  }

  /// LAMMPS does not read a line without the cutoff.
  [[nodiscard]] std::string text_of(const Coefficients& c, const TypePair& types,
                                    bool /*with_optional*/) const override {
    return OrientedStyle::text_of(c, types, true);
  }
};

const bool ylz_registered = register_pair<MembraneParticles, MembraneStyle>("ylz");

}  // namespace
}  // namespace mote
