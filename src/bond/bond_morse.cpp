#include "KOKKOS/elementary.h"
#include "potential/bonded_potential.h"

namespace mote {
namespace {

struct MorseBond {
  static Syntax coefficients() {
    return Syntax("The energy D0 [1 - exp(-alpha (r - r0))]^2.",
                  {arg::real("D0"), arg::real("alpha"), arg::real("r0")});
  }

  template <class Real>
  struct Parameters {
    Real depth;
    Real decay;
    Real rest_length;
  };

  static Parameters<double> parameters(const Coefficients& c) { return {c["D0"], c["alpha"], c["r0"]}; }

  template <class Real>
  MOTE_INLINE static Term<Real> evaluate(Real r2, const Parameters<Real>& p) {
    const Real r = sqrt(r2);
    const Real fall = exponential(p.decay * (p.rest_length - r));
    const Real rise = 1.0 - fall;
    return {p.depth * rise * rise, only_if(r > 0.0, -2.0 * p.depth * p.decay * rise * fall / r)};
  }
};

const bool bond_morse_registered = register_bond<MorseBond>("morse");

}  // namespace
}  // namespace mote
