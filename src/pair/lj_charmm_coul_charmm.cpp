#include "potential/charmm.h"

namespace mote {
namespace {

struct CharmmSwitched : CharmmLennardJones {
  using Bare = WithCoulomb<CharmmLennardJones, false>;

  static Syntax settings() {
    return Syntax("Lennard-Jones and Coulomb's law, each with CHARMM's switch.",
                  {arg::real("inner_cutoff").at_least(0), global_cutoff(), own_cutoff("inner_coulomb_cutoff"),
                   own_cutoff("coulomb_cutoff")});
  }

  template <class Real>
  struct Parameters {
    Bare::Parameters<Real> bare;
    CharmmSwitch<Real> fading;
  };

  static constexpr auto coulomb_cutoff = &Bare::coulomb_cutoff;

  static Parameters<double> parameters(const Coefficients& c) {
    const double inner = c[c.has("inner_coulomb_cutoff") ? "inner_coulomb_cutoff" : "inner_cutoff"];
    return {Bare::parameters(c), CharmmSwitch<double>::between(inner, coulomb_cutoff(c))};
  }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    return Bare::evaluate(r2, p.bare);
  }

  /// As in LAMMPS, the switch is a factor of both the energy and the force.
  template <class Real>
  MOTE_INLINE static Term<Real> coulomb(Real r2, const Parameters<Real>& p) {
    const Term<Real> bare = Bare::coulomb(r2, p.bare);
    const Real fade = only_if(r2 < p.fading.outer2, p.fading.at(r2).energy);
    return {fade * bare.energy, fade * bare.force_over_r};
  }
};

const bool lj_charmm_coul_charmm_registered =
    register_pair<CharmmSwitched, CharmmStyle<CharmmSwitched>>("lj/charmm/coul/charmm");

}  // namespace
}  // namespace mote
