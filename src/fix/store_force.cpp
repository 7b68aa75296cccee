#include <deque>

#include "modify/fix.h"

namespace mote {
namespace {

class StoreForce final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax("Keeps the force on each atom as it is before the fixes that follow this one change it.");
  }

  StoreForce(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : Fix(identity, {.hooks = {Hook::post_force}, .acts_in_minimization = true}),
        atoms_(context.system.particles) {
    for (int axis = 0; axis < 3; ++axis)
      columns_.emplace_back(atoms_, identity.field_name(fmt::format("force along {}", axis_name(axis))));
    set_offer({.atom_columns = 3});
  }

  void post_force() override {
    const Rows<const Vec3> f = atoms_.f.view();
    for (int axis = 0; axis < 3; ++axis) {
      columns_[axis]->zero();
      const Rows<double> kept = columns_[axis]->view();
      for_each_in(atoms_, group(), "store/force", KOKKOS_LAMBDA(int i) { kept[i] = f[i][axis]; });
    }
  }

  Rows<const double> per_atom(int column) override { return columns_[column]->view(); }

 private:
  Particles& atoms_;
  std::deque<ScopedField<double>> columns_;
};

const bool store_force_registered = register_fix<StoreForce>("store/force");

}  // namespace
}  // namespace mote
