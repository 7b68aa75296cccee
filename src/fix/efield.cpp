#include "method/applied_field.h"

namespace mote {
namespace {

const bool efield_registered = fix_styles().add(
    "efield",
    applied_field_style("Adds the force of an electric field on the charges, and its torque on the dipoles.",
                        FieldKind::electric));

}  // namespace
}  // namespace mote
