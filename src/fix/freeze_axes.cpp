#include "method/rotating_atoms.h"
#include "modify/fix.h"

namespace mote {
namespace {

const std::vector<std::string> freezable_axes{"x", "y", "z", "rx", "ry", "rz"};

Traits freezing_traits(const Arguments& arguments) {
  Traits traits{.hooks = {Hook::begin_motion, Hook::pre_force, Hook::last_force},
                .is_memoryless = true,
                .acts_in_minimization = true};
  for (std::size_t k = 0; k < freezable_axes.size(); ++k) {
    traits.freezes[k] = std::ranges::count(arguments["axis"].words, freezable_axes[k]) > 0;
  }
  return traits;
}

/// It takes away the motion and the forces. Styles that make their own, such as a bath, heed
/// System::free_axes().
class FreezeAxes final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax("Keeps the atoms from moving along some axes, or from turning about them.",
                  {arg::choice("axis", freezable_axes).repeated()});
  }

  FreezeAxes(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, freezing_traits(arguments)),
        system_(context.system),
        freezes_rotation_(traits().freezes[3] || traits().freezes[4] || traits().freezes[5]) {
    if (freezes_rotation_) require_rotors(system_, Rotor::any, "fix freeze/axes with rx, ry or rz");
  }

  void begin_motion() override { stop_atoms(); }

  void pre_force() override {
    if (system_.clock.step() == system_.clock.run.first) stop_atoms();
  }

  void last_force() override { keep_free_parts(system_.particles.f, system_.torque()); }

  void keep_free_parts(Field<Vec3>& linear_field, Field<Vec3>* angular_field) {
    const Rotors atoms(system_);
    const Rows<Vec3> linear = linear_field.view();
    const Rows<Vec3> angular = rows_of(freezes_rotation_ ? angular_field : nullptr);
    for_each_in(
        system_.particles, group(), "freeze/axes", KOKKOS_LAMBDA(int i) {
          linear[i] = times(atoms.free.along(i), linear[i]);
          if (angular.size() > 0) angular[i] = atoms.free_part(i, angular[i]);
        });
  }

 private:
  void stop_atoms() { keep_free_parts(system_.particles.v, system_.spin()); }

  System& system_;
  bool freezes_rotation_;
};

const bool freeze_axes_registered = register_fix<FreezeAxes>("freeze/axes");

}  // namespace
}  // namespace mote
