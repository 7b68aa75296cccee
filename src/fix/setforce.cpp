// Fixes setforce and aveforce, which replace components of the force. Both report the force as it was before.
#include "method/external_force.h"

namespace mote {
namespace {

Syntax replacement_syntax(std::string summary) {
  const auto component = [](const char* name) { return number_or_variable(name).or_word("NULL"); };
  return Syntax(std::move(summary), {component("fx"), component("fy"), component("fz")}, {region_keyword()});
}

Traits replacement_traits() {
  return {.hooks = {Hook::post_force}, .acts_in_minimization = true, .replaces_forces = true};
}

MOTE_INLINE void replace_components(Vec3& force, const Vec3& axes, const Vec3& values) {
  for (int axis = 0; axis < 3; ++axis) force[axis] = axes[axis] != 0 ? values[axis] : force[axis];
}

class SetForce final : public ExternalForce {
 public:
  static Syntax syntax() {
    return replacement_syntax("Sets components of the force; NULL leaves one as it is.");
  }

  SetForce(const Identity& identity, const Arguments& arguments, const Context& context)
      : ExternalForce(identity, context, {.force = true}, replacement_traits()),
        selection_(selection_of(identity, arguments, context.system)),
        force_(arguments, "f", context.quantities) {
    require_plane(force_[2]);
  }

  void begin_run() override {
    selection_.check(system());
    force_.check(Quantities::Shape::per_atom);
  }

  void post_force() override {
    const DeckVector::OfAtoms values = force_.for_atoms(group());
    const Vec3 axes = force_.given_axes();
    const Rows<Vec3> f = system().particles.f.view();
    act_on(
        selection_, KOKKOS_LAMBDA(int i, ForceSums& sums) {
          sums.add_force(f[i]);
          replace_components(f[i], axes, values[i]);
        });
  }

 private:
  Selection selection_;
  DeckVector force_;
};

class AveForce final : public ExternalForce {
 public:
  static Syntax syntax() {
    return replacement_syntax(
        "Gives each atom the group's mean force, plus this one; NULL leaves a component as it is.");
  }

  AveForce(const Identity& identity, const Arguments& arguments, const Context& context)
      : ExternalForce(identity, context, {.force = true}, replacement_traits()),
        selection_(selection_of(identity, arguments, context.system)),
        extra_(arguments, "f", context.quantities) {
    require_plane(extra_[2]);
  }

  void begin_run() override {
    selection_.check(system());
    extra_.check(Quantities::Shape::scalar);
  }

  void post_force() override {
    const Rows<Vec3> f = system().particles.f.view();
    // There is no energy, so its sum counts the atoms.
    act_on(
        selection_, KOKKOS_LAMBDA(int i, ForceSums& sums) {
          sums.add_force(f[i]);
          sums.add_energy(1);
        });
    const ForceSums all = totals();
    const Vec3 shared =
        all.vector(ForceSums::force) / std::max(all.value(ForceSums::energy), 1.0) + extra_.value();
    const Vec3 axes = extra_.given_axes();
    for_each_in(
        system(), selection_, "aveforce", KOKKOS_LAMBDA(int i) { replace_components(f[i], axes, shared); });
  }

 private:
  Selection selection_;
  DeckVector extra_;
};

const bool setforce_registered = register_fix<SetForce>("setforce") && register_fix<AveForce>("aveforce");

}  // namespace
}  // namespace mote
