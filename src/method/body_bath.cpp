#include "method/body_bath.h"

#include "KOKKOS/noise_loop.h"
#include "modify/modify.h"

namespace mote {
namespace {

std::int64_t body_seed(const Arguments& arguments) {
  return arguments.given("langevin") ? arguments["langevin"].integer(3) : 0;
}

Rows<const Vec3> draw_for_bodies(const BodyTable& table, const Noise& noise, Buffer<Vec3>& buffer) {
  const Rows<Vec3> draws = buffer.prepare(table.size());
  for_each_with_noise(
      "bodies: noise", table.size(), table.keys(), noise, NoiseShape::uniform,
      KOKKOS_LAMBDA(int k, const Vec3& drawn) { draws[k] = drawn; });
  return draws;
}

}  // namespace

Keyword BodyBath::langevin_keyword() {
  return {"langevin",
          {TargetTemperature::start_parameter(), TargetTemperature::stop_parameter(),
           arg::real("damp").above(0), arg::integer("seed").above(0)},
          "a bath for their translation and rotation"};
}

Keyword BodyBath::gravity_keyword() {
  return {"gravity", {arg::id("fix-ID")}, "this fix gravity pulls on the bodies' masses"};
}

BodyBath::BodyBath(const Identity& fix, const Arguments& arguments, const Context& context)
    : system_(context.system),
      modify_(context.modify),
      log_(context.log),
      fix_(fix.id),
      gravity_(arguments.given("gravity") ? arguments["gravity"].word() : ""),
      force_noise_(body_seed(arguments), Purpose::langevin_force, fix.id),
      torque_noise_(body_seed(arguments), Purpose::langevin_torque, fix.id) {
  if (!arguments.given("langevin")) return;
  const Argument& langevin = arguments["langevin"];
  target_.emplace(langevin.word(0), langevin.word(1), context.quantities);
  damp_ = langevin.real(2);
}

const UniformField& BodyBath::field() const {
  const auto* const found = dynamic_cast<const UniformField*>(&modify_.fix(gravity_));
  if (!found)
    fail("the keyword gravity names fix {}, which is of another style; name a fix gravity", gravity_);
  return *found;
}

void BodyBath::begin_run() const {
  if (!gravity_.empty() && !field().is_disabled()) {
    log_.warn(
        "fix {} pulls on the bodies of fix {}, and on their atoms too if they are in its group; give it the "
        "keyword disable",
        gravity_, fix_);
  }
  if (!target_) return;
  target_->check();
  if (system_.clock.timestep() >= 2 * damp_) {
    fail("the bath of fix {} is unstable; keep timestep / damp well below 1", fix_);
  }
}

// The friction of rotation is that of each principal axis, in proportion to its moment.
void BodyBath::act_on(const BodyTable& table) {
  const Vec3 gravity = gravity_.empty() ? Vec3{} : field().acceleration();
  const double friction = target_ ? system_.units.energy_per_mv2 / damp_ : 0;
  const double kt = target_ ? system_.units.boltzmann * target_->value() : 0;
  const double strength =
      sqrt(2 * friction * kt / (system_.clock.timestep() * variance_of(NoiseShape::uniform)));
  const Rows<RigidBody> bodies = table.view();
  const std::uint64_t tick = system_.clock.noise_tick();
  const Rows<const Vec3> for_force = draw_for_bodies(table, force_noise_.at(tick), force_draws_);
  const Rows<const Vec3> for_torque = draw_for_bodies(table, torque_noise_.at(tick), torque_draws_);
  for_each(
      "bodies: bath", table.size(), KOKKOS_LAMBDA(int k) {
        RigidBody& body = bodies[k];
        const Vec3 random = body.orientation.rotate(times(roots_of(body.moments), for_torque[k]));
        body.added = body.effective(
            {(strength * sqrt(body.mass)) * for_force[k] + body.mass * (gravity - friction * body.velocity),
             strength * random - friction * body.momentum});
      });
}

}  // namespace mote
