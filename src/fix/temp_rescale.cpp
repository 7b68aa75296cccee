#include "method/velocity_scaling.h"

namespace mote {
namespace {

class TempRescale final : public VelocityScaling {
 public:
  static Syntax syntax() {
    return Syntax(
        "Scales the velocities towards a temperature every N steps. Its scalar is the energy it has taken "
        "out.",
        {arg::positive_int("N"), start_parameter(), stop_parameter(),
         arg::real("window").at_least(0).means("act only if the temperature is farther off than this"),
         arg::real("fraction").at_least(0).at_most(1).means("of the way to go")});
  }

  TempRescale(const Identity& identity, const Arguments& arguments, const Context& context)
      : VelocityScaling(identity, arguments, context),
        every_(arguments["N"].integer()),
        window_(arguments["window"].real()),
        fraction_(arguments["fraction"].real()) {}

  [[nodiscard]] bool is_due(Step step) const override { return step % every_ == 0; }

 private:
  [[nodiscard]] double next_temperature(double present, double wanted, double /*freedoms*/) const override {
    return std::abs(present - wanted) <= window_ ? present : std::lerp(present, wanted, fraction_);
  }

  Step every_;
  double window_;
  double fraction_;
};

const bool temp_rescale_registered = register_fix<TempRescale>("temp/rescale");

}  // namespace
}  // namespace mote
