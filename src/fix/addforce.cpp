#include "method/applied_field.h"

namespace mote {
namespace {

const bool addforce_registered =
    fix_styles().add("addforce", applied_field_style("Adds a force to each atom.", FieldKind::force));

}  // namespace
}  // namespace mote
