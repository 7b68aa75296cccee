#include "method/external_force.h"
#include "method/remembered_vectors.h"

namespace mote {
namespace {

class SpringSelf final : public ExternalForce {
 public:
  static Syntax syntax() {
    return Syntax("Ties each atom to where it was when the fix was defined, with the energy K r^2 / 2.",
                  {arg::real("K").above(0).or_variable(),
                   arg::choice("axes", {"xyz", "xy", "xz", "yz", "x", "y", "z"}).otherwise("xyz")});
  }

  SpringSelf(const Identity& identity, const Arguments& arguments, const Context& context)
      : ExternalForce(identity, context, {.energy = true}),
        stiffness_(arguments["K"].word(), context.quantities),
        anchors_(context.system.particles, identity, "position") {
    for (const char axis : arguments["axes"].word()) axes_[axis - 'x'] = 1;
    anchors_.complete_with(Unwrapped(system()));
  }

  void begin_run() override {
    stiffness_.check(Quantities::Shape::per_atom);
    anchors_.complete_with(Unwrapped(system()));
  }

  void post_force() override {
    const AtomNumbers stiffness = stiffness_.for_atoms(group());
    const Rows<const Remembered> anchor = anchors_.view();
    const Rows<Vec3> f = system().particles.f.view();
    const Unwrapped x(system());
    const Vec3 axes = axes_;
    act_on(
        group(), KOKKOS_LAMBDA(int i, ForceSums& sums) {
          const Vec3 offset = times(axes, x[i] - anchor[i].vector());
          f[i] -= stiffness[i] * offset;
          sums.add_energy(0.5 * stiffness[i] * squared(offset));
        });
  }

 private:
  DeckNumber stiffness_;
  RememberedVectors anchors_;
  Vec3 axes_;
};

const bool spring_self_registered = register_fix<SpringSelf>("spring/self");

}  // namespace
}  // namespace mote
