#include "method/force_replacement.h"

namespace mote {
namespace {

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

const bool aveforce_registered = register_fix<AveForce>("aveforce");

}  // namespace
}  // namespace mote
