#include "potential/fene.h"

namespace mote {
namespace {

const bool fene_registered = register_bond<FeneBond>("fene");

}  // namespace
}  // namespace mote
