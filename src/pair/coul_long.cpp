// Pair styles coul/long and lj/cut/coul/long: Coulomb's law, less what kspace_style adds.
#include "potential/coulomb.h"
#include "potential/lennard_jones.h"

namespace mote {
namespace {

template <class Base>
struct WithEwaldSum : WithCoulomb<Base, false> {
  static constexpr bool is_long_ranged = true;
};

struct CoulombLong : WithEwaldSum<OnlyCharges> {
  static Syntax settings() {
    return Syntax("The near part of Coulomb's law, for kspace_style.", {global_cutoff()});
  }
  static Syntax coefficients() { return {}; }
};

struct LennardJonesLong : WithEwaldSum<LennardJones> {
  static Syntax settings() {
    return Syntax("Lennard-Jones, and the near part of Coulomb's law for kspace_style.",
                  {global_cutoff(), arg::real("coulomb_cutoff").above(0).optional()});
  }
};

const bool coul_long_registered =
    register_pair<CoulombLong>("coul/long") && register_pair<LennardJonesLong>("lj/cut/coul/long");

}  // namespace
}  // namespace mote
