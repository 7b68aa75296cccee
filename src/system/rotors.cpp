#include "system/rotors.h"

namespace mote {

void require_rotors(const System& system, Rotor kind, std::string_view user) {
  const AtomStyle& style = system.style;
  const auto require = [&](bool holds, std::string_view what, std::string_view styles) {
    if (holds) return;
    fail("{} needs {}, and atom_style {} has {}; use atom_style {}, alone or in a hybrid style", user, what,
         style.name, style.rotates() ? "none" : "point particles, which do not rotate", styles);
  };
  switch (kind) {
    case Rotor::any: return require(style.rotates(), "torques", "sphere, ellipsoid or dipole");
    case Rotor::sphere: return require(style.sphere, "spheres", "sphere");
    case Rotor::ellipsoid: return require(style.ellipsoid, "ellipsoids", "ellipsoid");
    case Rotor::dipole: return require(style.dipole, "dipoles", "dipole");
  }
}

}  // namespace mote
