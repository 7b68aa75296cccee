#include "potential/spica.h"

namespace mote {
namespace {

const bool lj_spica_registered = register_pair<Spica, SpicaStyle>("lj/spica");

}  // namespace
}  // namespace mote
