#include "collective/group_sums.h"
#include "method/flat_wall.h"
#include "modify/modify.h"

namespace mote {
namespace {

class WallReflect final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax("Mirrors the atoms that cross a plane, and turns their velocity round.", {},
                  FlatWall::keywords({}));
  }

  WallReflect(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {{Hook::post_integrate}}),
        context_(context),
        atoms_(context.system.particles),
        modify_(context.modify),
        walls_(FlatWall::all_in(arguments, context, false)) {}

  void begin_run() override {
    for (const FlatWall& wall : walls_) wall.check();
    for (const auto& fix : modify_.fixes()) {
      if (!fix->traits().moves_bodies ||
          count_shared(context_.system, context_.comm, group(), fix->group()) == 0)
        continue;
      context_.log.warn(
          "{} cannot mirror single atoms of the bodies of {}, which will pass through it; use a wall with a "
          "potential, such as wall/lj93",
          identity().label(), fix->identity().label());
    }
  }

  void keep(State& state) override { FlatWall::keep_positions(state, walls_); }

  void post_integrate() override {
    const Rows<Vec3> x = atoms_.x.view();
    const Rows<Vec3> v = atoms_.v.view();
    for (const FlatWall& wall : walls_) {
      const int axis = wall.axis;
      const double inwards = wall.inwards;
      const double position = wall.values[0].value();
      for (const auto& fix : modify_.fixes()) {
        const Rows<Vec3> memory = fix->velocity_memory();
        if (memory.size() == 0) continue;
        for_each_in(
            atoms_, group(), "wall/reflect: memory", KOKKOS_LAMBDA(int i) {
              if (inwards * (x[i][axis] - position) < 0) memory[i][axis] = -memory[i][axis];
            });
      }
      for_each_in(
          atoms_, group(), "wall/reflect", KOKKOS_LAMBDA(int i) {
            if (inwards * (x[i][axis] - position) >= 0) return;
            x[i][axis] = position + (position - x[i][axis]);
            v[i][axis] = -v[i][axis];
          });
    }
  }

 private:
  Context context_;
  Particles& atoms_;
  const Modify& modify_;
  std::vector<FlatWall> walls_;
};

const bool wall_reflect_registered = register_fix<WallReflect>("wall/reflect");

}  // namespace
}  // namespace mote
