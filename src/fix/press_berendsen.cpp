#include "force/force_field.h"
#include "method/piston.h"
#include "method/pressure_targets.h"

namespace mote {
namespace {

class PressBerendsen final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax(
        "Lets the pressure relax to a target, by scaling the box and the positions after each step.", {},
        concatenated({PressureTargets::keywords(),
                      {{"modulus",
                        {arg::real("K").above(0).otherwise("10")},
                        "the bulk modulus, in units of pressure"},
                       {"dilate",
                        {arg::choice("atoms", {"all", "partial"}).otherwise("all")},
                        "partial moves only the group with the box"}}}));
  }

  PressBerendsen(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {.hooks = {Hook::end_of_step},
                       .edges = PressureTargets::edges_in(arguments, context.system.box.dimension)}),
        system_(context.system),
        forces_(context.forces),
        piston_(*this, context),
        targets_(identity, arguments, system_.box.dimension),
        modulus_(arguments["modulus"].real()),
        dilated_(arguments["dilate"].is("all") ? Groups::all : group()) {}

  bool modify(const Argument& keyword) override { return piston_.modify(keyword); }
  void begin_run() override { piston_.begin_run(); }

  void end_of_step() override {
    const Clock& clock = system_.clock;
    const Vec3 present = targets_.present(piston_.pressure());
    Vec3 factors{1, 1, 1};
    for (int axis = 0; axis < 3; ++axis) {
      if (targets_.moves[axis] == 0) continue;
      const PressureTargets::Target& target = targets_.along[axis];
      const double excess = present[axis] - clock.ramp(target.start, target.stop);
      factors[axis] = std::cbrt(1 + clock.timestep() / target.damp * excess / modulus_);
      if (std::isnan(factors[axis]) || factors[axis] <= 0.5 || factors[axis] >= 2) {
        fail("fix {} would stretch the box by {:.3g} in one step; raise Pdamp or the modulus", id(),
             factors[axis]);
      }
    }
    // The step's output shows the energies that go with its forces.
    piston_.secure_virial();
    forces_.passes().hold_positions();
    system_.dilate(factors, 0.5 * (system_.box.lo() + system_.box.hi()), dilated_);
  }

  // From here on, energies are those of the stretched positions, which need new ghosts.
  void end_run() override {
    forces_.passes().note_motion();
    system_.note_setting();
  }

 private:
  System& system_;
  ForceField& forces_;
  Piston piston_;
  PressureTargets targets_;
  double modulus_;
  GroupMask dilated_;
};

const bool press_berendsen_registered = register_fix<PressBerendsen>("press/berendsen");

}  // namespace
}  // namespace mote
