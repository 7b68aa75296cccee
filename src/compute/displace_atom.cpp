#include "collective/group_sums.h"
#include "method/remembered_vectors.h"
#include "modify/compute.h"

namespace mote {
namespace {

class AtomDisplacement final : public Compute {
 public:
  static Syntax syntax() {
    return Syntax("Each atom's displacement since the compute was defined: x, y, z and its length.");
  }

  AtomDisplacement(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : Compute(identity, context.system),
        system_(context.system),
        origins_(system_.particles, identity, "position") {
    set_offer({.atom_columns = 4});
    begin_run();
  }

  void begin_run() override { origins_.complete_with(Unwrapped(system_)); }

  void evaluate_per_atom(AtomTable& table) override {
    const AtomRows out = table.zeroed(system_.particles.count(), 4);
    const Rows<const Remembered> origin = origins_.view();
    const Unwrapped x(system_);
    for_each_in(
        system_.particles, group(), "displace/atom", KOKKOS_LAMBDA(int i) {
          const Vec3 displacement = x[i] - origin[i].vector_or(x[i]);
          for (int axis = 0; axis < 3; ++axis) out(i, axis) = displacement[axis];
          out(i, 3) = norm(displacement);
        });
  }

 private:
  System& system_;
  RememberedVectors origins_;
};

const bool displace_atom_registered = register_compute<AtomDisplacement>("displace/atom");

}  // namespace
}  // namespace mote
