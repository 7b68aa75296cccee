#include "method/bond_creation.h"

namespace mote {
namespace {

const bool bond_create_registered = fix_styles().add("bond/create", bond_creation_style(false));

}  // namespace
}  // namespace mote
