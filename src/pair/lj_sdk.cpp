// The older name of lj/spica.
#include "potential/spica.h"

namespace mote {
namespace {

const bool lj_sdk_registered = register_pair<Spica, SpicaStyle>("lj/sdk");

}  // namespace
}  // namespace mote
