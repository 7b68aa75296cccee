#include "method/applied_torque.h"

namespace mote {
namespace {

Style<Fix> settorque_style() {
  return atom_torque_style("Sets components of each atom's torque; NULL leaves one as it is.",
                           TorqueAction::replace);
}

// settorque is an alias.
const bool settorque_atom_registered =
    fix_styles().add("settorque/atom", settorque_style()) && fix_styles().add("settorque", settorque_style());

}  // namespace
}  // namespace mote
