#include "modify/fix.h"

namespace mote {
namespace {

/// Nothing in a 2d simulation gives an atom a velocity or a force along z, so there is nothing left to do.
class Enforce2d final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax("Accepted for LAMMPS decks: mote keeps a 2d simulation in its plane by itself.");
  }

  Enforce2d(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : Fix(identity, {}) {
    if (context.system.box.dimension != 2) {
      fail("fix enforce2d needs 'dimension 2'; in 3d, use 'fix setforce NULL NULL 0'");
    }
  }
};

const bool enforce2d_registered = register_fix<Enforce2d>("enforce2d");

}  // namespace
}  // namespace mote
