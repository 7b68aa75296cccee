#include "potential/charmm.h"

namespace mote {
namespace {

struct CharmmLong : WithEwaldSum<CharmmLennardJones> {
  static Syntax settings() {
    return Syntax("Lennard-Jones with CHARMM's switch, and the near part of Coulomb's law for kspace_style.",
                  {arg::real("inner_cutoff").at_least(0), global_cutoff(),
                   arg::real("coulomb_cutoff").above(0).optional()});
  }
};

const bool lj_charmm_coul_long_registered =
    register_pair<CharmmLong, CharmmStyle<CharmmLong>>("lj/charmm/coul/long");

}  // namespace
}  // namespace mote
