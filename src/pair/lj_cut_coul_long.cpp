#include "potential/coulomb.h"
#include "potential/lennard_jones.h"

namespace mote {
namespace {

struct LennardJonesLong : WithEwaldSum<LennardJones> {
  static Syntax settings() {
    return Syntax("Lennard-Jones, and the near part of Coulomb's law for kspace_style.",
                  {global_cutoff(), arg::real("coulomb_cutoff").above(0).optional()});
  }
};

const bool lj_cut_coul_long_registered = register_pair<LennardJonesLong>("lj/cut/coul/long");

}  // namespace
}  // namespace mote
