#include "method/link_energies.h"

namespace mote {
namespace {

const bool angle_energies_registered = compute_styles().add("angle", link_energies_style(Typed::angle));

}  // namespace
}  // namespace mote
