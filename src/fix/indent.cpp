#include "method/external_force.h"

namespace mote {
namespace {

/// A sphere; or a cylinder or a plane, which are spheres that ignore one or two axes.
struct Indenter {
  Vec3 centre;
  Vec3 axes;
  double radius = 0;
  double outwards = 1;  // -1 if atoms are kept inside
  bool is_plane = false;

  /// How deep an atom has got in, and the direction that leads out.
  MOTE_INLINE double depth_of(const Vec3& x, const Box& box, Vec3& direction) const {
    Vec3 offset = times(axes, x - centre);
    if (is_plane) {
      direction = outwards * axes;
      return -dot(direction, offset);
    }
    offset = box.wrapped(box.lo() + 0.5 * box.lengths() + offset) - (box.lo() + 0.5 * box.lengths());
    const double distance = norm(offset);
    direction = distance > 0 ? (outwards / distance) * offset : Vec3{};
    return outwards * (radius - distance);
  }
};

class Indent final : public ExternalForce {
 public:
  static Syntax syntax() {
    const Parameter axis = arg::choice("axis", {"x", "y", "z"});
    return Syntax(
        "Pushes atoms out of a shape, with the force K depth^2.", {arg::real("K").at_least(0)},
        {{"sphere",
          {number_or_variable("x"), number_or_variable("y"), number_or_variable("z"),
           number_or_variable("R")}},
         {"cylinder", {axis, number_or_variable("c1"), number_or_variable("c2"), number_or_variable("R")}},
         {"plane",
          {axis, number_or_variable("position"), arg::choice("end", {"lo", "hi"})},
          "lo pushes atoms upwards"},
         {"side", {arg::choice("side", {"in", "out"}).otherwise("out")}, "where the atoms are kept"},
         units_keyword()});
  }

  Indent(const Identity& identity, const Arguments& arguments, const Context& context)
      : ExternalForce(identity, context, {.energy = true, .force = true}), stiffness_(arguments["K"].real()) {
    if (arguments.given("sphere") + arguments.given("cylinder") + arguments.given("plane") != 1) {
      fail("fix indent needs one shape: sphere, cylinder or plane");
    }
    const Vec3 unit = context.system.distance_unit(arguments["units"].word());
    shape_.is_plane = arguments.given("plane");
    const Argument& shape =
        arguments[shape_.is_plane ? "plane" : (arguments.given("sphere") ? "sphere" : "cylinder")];
    const int special_axis = shape.name == "sphere" ? -1 : shape.word()[0] - 'x';
    // As in LAMMPS, a variable is always in box units.
    const auto add = [&](const std::string& word, double scale) {
      numbers_.emplace_back(word, context.quantities, to_real(word) ? scale : 1);
    };
    std::size_t next = special_axis < 0 ? 0 : 1;
    for (int axis = 0; axis < 3; ++axis) {
      const bool counts = (axis == special_axis) == shape_.is_plane;
      shape_.axes[axis] = counts && axis < context.system.box.dimension ? 1 : 0;
      add(counts ? shape.word(next++) : "0", unit[axis]);
    }
    add(shape_.is_plane ? "0" : shape.word(next), unit.x);
    shape_.outwards = (shape_.is_plane ? shape.word(2) == "hi" : arguments["side"].is("in")) ? -1 : 1;
  }

  void begin_run() override {
    for (const DeckNumber& number : numbers_) number.check(Quantities::Shape::scalar);
  }

  void post_force() override {
    Indenter shape = shape_;
    shape.centre = {numbers_[0].value(), numbers_[1].value(), numbers_[2].value()};
    shape.radius = numbers_[3].value();
    const Rows<Vec3> f = system().particles.f.view();
    const Rows<const Vec3> x = system().particles.x.view();
    const Box box = system().box;
    const double stiffness = stiffness_;
    act_on(
        group(), KOKKOS_LAMBDA(int i, ForceSums& sums) {
          Vec3 direction;
          const double depth = shape.depth_of(box.wrapped(x[i]), box, direction);
          if (depth <= 0) return;
          const Vec3 push = (stiffness * depth * depth) * direction;
          f[i] += push;
          sums.add_force(-1 * push);
          sums.add_energy(stiffness / 3 * depth * depth * depth);
        });
  }

 private:
  double stiffness_;
  Indenter shape_;
  std::vector<DeckNumber> numbers_;  // the centre and the radius
};

const bool indent_registered = register_fix<Indent>("indent");

}  // namespace
}  // namespace mote
