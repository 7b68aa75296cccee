#include "method/external_force.h"

namespace mote {
namespace {

class Drag final : public ExternalForce {
 public:
  static Syntax syntax() {
    return Syntax(
        "Pulls each atom towards a point with a force of constant size. NULL leaves an axis out. The vector "
        "is the total force.",
        {arg::real("x").or_word("NULL"), arg::real("y").or_word("NULL"), arg::real("z").or_word("NULL"),
         arg::real("fmag").means("the size of the force"),
         arg::real("delta").means("no force within this distance")});
  }

  Drag(const Identity& identity, const Arguments& arguments, const Context& context)
      : ExternalForce(identity, context, {.force = true},
                      {.hooks = {Hook::post_force}, .is_memoryless = true, .can_be_previewed = true}),
        size_(arguments["fmag"].real()),
        slack_(std::max(arguments["delta"].real(), 0.0)) {
    for (int axis = 0; axis < context.system.box.dimension; ++axis) {
      const Argument& coordinate = arguments[std::string(1, axis_name(axis))];
      if (coordinate.is("NULL")) continue;
      axes_[axis] = 1;
      point_[axis] = coordinate.real();
    }
  }

  void post_force() override {
    const Rows<Vec3> f = system().particles.f.view();
    const Rows<const Vec3> x = system().particles.x.view();
    const Box box = system().box;
    const Vec3 middle = box.lo() + 0.5 * box.lengths();
    const Vec3 axes = axes_;
    const Vec3 point = point_;
    const double size = size_;
    const double slack = slack_;
    act_on(
        group(), KOKKOS_LAMBDA(int i, ForceSums& sums) {
          // Wrapping about the middle of the box leaves the way to the nearest image of the point.
          const Vec3 way = times(axes, box.wrapped(middle + (point - box.wrapped(x[i]))) - middle);
          const double distance = norm(way);
          if (distance <= slack) return;
          const Vec3 pull = (size / distance) * way;
          f[i] += pull;
          sums.add_force(pull);
        });
  }

 private:
  Vec3 axes_;
  Vec3 point_;
  double size_;
  double slack_;
};

const bool drag_registered = register_fix<Drag>("drag");

}  // namespace
}  // namespace mote
