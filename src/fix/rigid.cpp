#include "method/body_fix.h"

namespace mote {
namespace {

/// The two names differ only in how LAMMPS spreads the bodies over its ranks.
bool register_rigid(const std::string& name, const std::string& summary, BodyMotion::Turning turning,
                    HeldQuantities held = {}) {
  return fix_styles().add(name, BodyFix::style(summary, turning, held)) &&
         fix_styles().add(name + "/small", BodyFix::style("The same as fix " + name + '.', turning, held));
}

const bool rigid_registered =
    register_rigid("rigid", "Moves sets of atoms as rigid bodies.", BodyMotion::Turning::extrapolated) &&
    register_rigid("rigid/nve",
                   "Moves sets of atoms as rigid bodies, with a symplectic step for their rotation.",
                   BodyMotion::Turning::split) &&
    register_rigid("rigid/nvt", "Moves rigid bodies at constant temperature, by Nose-Hoover chains.",
                   BodyMotion::Turning::split, {.temperature = true}) &&
    register_rigid("rigid/npt", "Moves rigid bodies at constant temperature and pressure.",
                   BodyMotion::Turning::split, {.temperature = true, .pressure = true}) &&
    register_rigid("rigid/nph", "Moves rigid bodies at constant pressure.", BodyMotion::Turning::split,
                   {.pressure = true});

}  // namespace
}  // namespace mote
