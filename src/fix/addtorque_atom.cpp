#include "method/applied_torque.h"

namespace mote {
namespace {

const bool addtorque_atom_registered =
    fix_styles().add("addtorque/atom", atom_torque_style("Adds a torque to each atom.", TorqueAction::add));

}  // namespace
}  // namespace mote
