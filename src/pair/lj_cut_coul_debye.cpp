#include "potential/coulomb.h"
#include "potential/lennard_jones.h"

namespace mote {
namespace {

struct ScreenedLennardJones : WithCoulomb<LennardJones, true> {
  static Syntax settings() {
    return Syntax("Lennard-Jones and screened charges.",
                  {screening(), global_cutoff(), own_cutoff("coulomb_cutoff")});
  }

  static Syntax coefficients() { return LennardJones::coefficients_with_coulomb_cutoff(); }
};

const bool lj_cut_coul_debye_registered = register_pair<ScreenedLennardJones>("lj/cut/coul/debye");

}  // namespace
}  // namespace mote
