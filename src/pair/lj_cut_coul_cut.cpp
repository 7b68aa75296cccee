#include "potential/coulomb.h"
#include "potential/lennard_jones.h"

namespace mote {
namespace {

struct ChargedLennardJones : WithCoulomb<LennardJones, false> {
  static Syntax settings() {
    return Syntax("Lennard-Jones and bare charges.", {global_cutoff(), own_cutoff("coulomb_cutoff")});
  }

  static Syntax coefficients() { return LennardJones::coefficients_with_coulomb_cutoff(); }
};

const bool lj_cut_coul_cut_registered = register_pair<ChargedLennardJones>("lj/cut/coul/cut");

}  // namespace
}  // namespace mote
