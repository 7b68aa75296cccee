#include "method/link_energies.h"

namespace mote {
namespace {

const bool improper_energies_registered =
    compute_styles().add("improper", link_energies_style(Typed::improper));

}  // namespace
}  // namespace mote
