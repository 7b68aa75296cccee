#include "collective/group_sums.h"
#include "modify/fix.h"

namespace mote {
namespace {

class Momentum final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax("Stops the group's drift or rotation every N steps.", {arg::positive_int("N")},
                  {{"linear",
                    {arg::zero_or_one("x"), arg::zero_or_one("y"), arg::zero_or_one("z")},
                    "1 for each axis along which to stop it"},
                   {"angular"},
                   {"rescale", {}, "keep the kinetic energy"}});
  }

  Momentum(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {.hooks = {Hook::end_of_step}, .needs_inertia = true}),
        body_(context.system, context.comm, identity.group.bit),
        every_(arguments["N"].integer()),
        stops_rotation_(arguments.given("angular")),
        rescales_(arguments.given("rescale")) {
    if (arguments.given("linear")) axes_ = arguments["linear"].vector();
    if (!arguments.given("linear") && !stops_rotation_) {
      fail("fix momentum needs 'linear 1 1 1', 'angular' or both");
    }
  }

  [[nodiscard]] bool is_due(Step step) const override { return step % every_ == 0; }

  void end_of_step() override {
    const double before = rescales_ ? body_.kinetic_energy() : 0;
    if (squared(axes_) > 0) body_.stop_drift(axes_);
    if (stops_rotation_) body_.stop_rotation();
    const double after = rescales_ ? body_.kinetic_energy() : 0;
    if (after > 0) body_.scale_velocities(sqrt(before / after));
  }

 private:
  GroupBody body_;
  Step every_;
  Vec3 axes_;
  bool stops_rotation_;
  bool rescales_;
};

const bool momentum_registered = register_fix<Momentum>("momentum");

}  // namespace
}  // namespace mote
