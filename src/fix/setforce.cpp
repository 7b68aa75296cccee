#include "method/force_replacement.h"

namespace mote {
namespace {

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

const bool setforce_registered = register_fix<SetForce>("setforce");

}  // namespace
}  // namespace mote
