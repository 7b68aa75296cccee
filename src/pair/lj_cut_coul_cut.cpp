// Pair styles lj/cut/coul/cut and lj/cut/coul/debye.
#include "potential/coulomb.h"
#include "potential/lennard_jones.h"

namespace mote {
namespace {

template <bool screened>
struct ChargedLennardJones : WithCoulomb<LennardJones, screened> {
  static Syntax settings() {
    if (screened) {
      return Syntax("Lennard-Jones and screened charges.",
                    {screening(), global_cutoff(), own_cutoff("coulomb_cutoff")});
    }
    return Syntax("Lennard-Jones and bare charges.", {global_cutoff(), own_cutoff("coulomb_cutoff")});
  }

  static Syntax coefficients() { return LennardJones::coefficients_with_coulomb_cutoff(); }
};

const bool lj_cut_coul_registered = register_pair<ChargedLennardJones<false>>("lj/cut/coul/cut") &&
                                    register_pair<ChargedLennardJones<true>>("lj/cut/coul/debye");

}  // namespace
}  // namespace mote
