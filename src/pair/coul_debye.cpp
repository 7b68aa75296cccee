#include "potential/coulomb.h"

namespace mote {
namespace {

struct CoulombDebye : WithCoulomb<OnlyCharges, true> {
  static Syntax settings() {
    return Syntax("Coulomb's law with Debye screening, cut off.", {screening(), global_cutoff()});
  }
};

const bool coul_debye_registered = register_pair<CoulombDebye>("coul/debye");

}  // namespace
}  // namespace mote
