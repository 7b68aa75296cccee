#include "potential/coulomb.h"

namespace mote {
namespace {

struct CoulombCut : WithCoulomb<OnlyCharges, false> {
  static Syntax settings() { return Syntax("Coulomb's law, cut off.", {global_cutoff()}); }
};

const bool coul_cut_registered = register_pair<CoulombCut>("coul/cut");

}  // namespace
}  // namespace mote
