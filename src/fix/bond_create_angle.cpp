#include "method/bond_creation.h"

namespace mote {
namespace {

const bool bond_create_angle_registered = fix_styles().add("bond/create/angle", bond_creation_style(true));

}  // namespace
}  // namespace mote
