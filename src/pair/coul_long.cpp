#include "potential/coulomb.h"

namespace mote {
namespace {

struct CoulombLong : WithEwaldSum<OnlyCharges> {
  static Syntax settings() {
    return Syntax("The near part of Coulomb's law, for kspace_style.", {global_cutoff()});
  }
  static Syntax coefficients() { return {}; }
};

const bool coul_long_registered = register_pair<CoulombLong>("coul/long");

}  // namespace
}  // namespace mote
