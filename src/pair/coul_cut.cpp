// Pair styles coul/cut and coul/debye.
#include "potential/coulomb.h"

namespace mote {
namespace {

struct CoulombCut : WithCoulomb<OnlyCharges, false> {
  static Syntax settings() { return Syntax("Coulomb's law, cut off.", {global_cutoff()}); }
};

struct CoulombDebye : WithCoulomb<OnlyCharges, true> {
  static Syntax settings() {
    return Syntax("Coulomb's law with Debye screening, cut off.", {screening(), global_cutoff()});
  }
};

const bool coul_registered =
    register_pair<CoulombCut>("coul/cut") && register_pair<CoulombDebye>("coul/debye");

}  // namespace
}  // namespace mote
