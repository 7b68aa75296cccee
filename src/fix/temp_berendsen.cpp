#include "method/velocity_scaling.h"

namespace mote {
namespace {

class TempBerendsen final : public VelocityScaling {
 public:
  static Syntax syntax() {
    return Syntax(
        "Lets the temperature relax to a target, by scaling the velocities. Its scalar is the energy it has "
        "taken out.",
        {start_parameter(), stop_parameter(),
         arg::real("Tdamp").above(0).means("time in which the temperature relaxes")});
  }

  TempBerendsen(const Identity& identity, const Arguments& arguments, const Context& context)
      : VelocityScaling(identity, arguments, context), damp_(arguments["Tdamp"].real()) {}

  void begin_run() override {
    VelocityScaling::begin_run();
    if (damp_ < clock().timestep()) {
      fail("fix {}: Tdamp {:g} would overshoot the target; make it at least the timestep, {:g}", id(), damp_,
           clock().timestep());
    }
  }

 private:
  [[nodiscard]] double next_temperature(double present, double wanted, double /*freedoms*/) const override {
    return std::lerp(present, wanted, clock().timestep() / damp_);
  }

  double damp_;
};

const bool temp_berendsen_registered = register_fix<TempBerendsen>("temp/berendsen");

}  // namespace
}  // namespace mote
