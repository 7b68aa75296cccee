#include "potential/morse.h"

namespace mote {
namespace {

const bool morse_registered = register_pair<Morse>("morse");

}  // namespace
}  // namespace mote
