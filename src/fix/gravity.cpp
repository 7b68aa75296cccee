#include <numbers>

#include "method/body_bath.h"
#include "method/external_force.h"

namespace mote {
namespace {

class Gravity final : public ExternalForce, public UniformField {
 public:
  static Syntax syntax() {
    return Syntax(
        "Gives all atoms the same acceleration, in force per mass. One of the keywords sets its direction.",
        {number_or_variable("magnitude")},
        {{"vector",
          {number_or_variable("x"), number_or_variable("y"), number_or_variable("z")},
          "along this vector, of any length"},
         {"chute", {number_or_variable("angle")}, "downwards, tilted towards +x by these degrees"},
         {"spherical",
          {number_or_variable("phi"), number_or_variable("theta")},
          "degrees from +x and from +z; in 2d, theta from +y"},
         {"disable", {}, "act only through the keyword gravity of fix rigid"}});
  }

  Gravity(const Identity& identity, const Arguments& arguments, const Context& context)
      : ExternalForce(identity, context, {.energy = true},
                      {.hooks = {Hook::post_force}, .can_be_previewed = true}),
        magnitude_(arguments["magnitude"].word(), context.quantities),
        is_disabled_(arguments.given("disable")) {
    if (arguments.keywords().size() != (is_disabled_ ? 2 : 1) || arguments.keywords()[0].name == "disable") {
      fail("fix gravity needs one direction: vector x y z, chute angle, or spherical phi theta");
    }
    style_ = arguments.keywords()[0].name;
    for (const std::string& word : arguments.keywords()[0].words) {
      direction_.emplace_back(word, context.quantities);
    }
  }

  void begin_run() override {
    magnitude_.check(Quantities::Shape::scalar);
    for (const DeckNumber& number : direction_) number.check(Quantities::Shape::scalar);
  }

  void post_force() override {
    if (is_disabled_) return;
    const Vec3 acceleration = this->acceleration();
    const Rows<Vec3> f = system().particles.f.view();
    const Rows<const double> mass = system().particles.mass.view();
    const Rows<const Vec3> x = system().particles.x.view();
    const Box box = system().box;
    act_on(
        group(), KOKKOS_LAMBDA(int i, ForceSums& sums) {
          f[i] += mass[i] * acceleration;
          sums.add_energy(-mass[i] * dot(acceleration, box.wrapped(x[i])));
        });
  }

  [[nodiscard]] Vec3 acceleration() const override { return magnitude_.value() * direction(); }
  [[nodiscard]] bool is_disabled() const override { return is_disabled_; }

 private:
  [[nodiscard]] Vec3 direction() const {
    const bool is_flat = system().box.dimension == 2;
    if (style_ == "vector") {
      const Vec3 along{direction_[0].value(), direction_[1].value(), is_flat ? 0 : direction_[2].value()};
      if (squared(along) == 0) fail("fix {}: the vector of gravity has no length; give a direction", id());
      return along / norm(along);
    }
    constexpr double degree = std::numbers::pi / 180;
    const double phi = style_ == "chute" ? 0 : degree * direction_[0].value();
    const double theta = degree * (style_ == "chute" ? 180 - direction_[0].value() : direction_[1].value());
    return is_flat ? Vec3{sin(theta), cos(theta)}
                   : Vec3{sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta)};
  }

  DeckNumber magnitude_;
  bool is_disabled_;
  std::string style_;
  std::vector<DeckNumber> direction_;
};

const bool gravity_registered = register_fix<Gravity>("gravity");

}  // namespace
}  // namespace mote
