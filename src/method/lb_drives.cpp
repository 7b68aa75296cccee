#include "method/lb_drives.h"

namespace mote {

FluidDrives::Drive::Drive(Words given, Quantities& quantities) {
  for (int axis = 0; axis < 3; ++axis) {
    words.emplace_back(given[axis], quantities);
    if (!words[axis].is_variable()) value[axis] = words[axis].for_places();
  }
}

PlaceVector FluidDrives::Drive::present() const {
  return {words[0].for_places(), words[1].for_places(), words[2].for_places()};
}

FluidDrives::FluidDrives(std::string fix_id, const Argument& body_force, const FluidWalls& walls,
                         const Context& context)
    : fix_id_(std::move(fix_id)), comm_(context.comm), body_force_(body_force.words, context.quantities) {
  for (const auto& velocity : walls.velocities()) walls_.emplace_back(velocity, context.quantities);
}

void FluidDrives::check() const {
  const auto check_words = [](const Drive& drive) {
    for (const DeckNumber& word : drive.words) word.check(Quantities::Shape::per_atom);
  };
  check_words(body_force_);
  std::ranges::for_each(walls_, check_words);
}

double FluidDrives::checked(const LongestVector& own, std::string_view what) const {
  const double length = sqrt(comm_.merged(own).length2);
  if (!std::isfinite(length)) fail("{} of fix {} is not finite somewhere; check its formulas", what, fix_id_);
  return length;
}

void FluidDrives::impose_body_force(const Target& target) {
  const auto& [x, y, z] = body_force_.value;
  const double unit = target.units.acceleration();
  if (x.constant() && y.constant() && z.constant()) {
    return target.fluid.set_drive(Vec3{*x.constant(), *y.constant(), *z.constant()} / unit);
  }
  const LatticeField::Kernel field =
      field_.load(body_force_.value, target.grid.corner, target.grid.spacing, unit);
  static_cast<void>(checked(target.fluid.set_drive(field), "the body force"));
}

LongestVector FluidDrives::impose_wall(int number, const Target& target, bool is_gradual) {
  return target.fluid.walls().set_velocity(
      number,
      field_.load(walls_[number].value, target.grid.corner, target.grid.spacing, target.units.speed()),
      is_gradual);
}

void FluidDrives::impose_walls(const Target& target) {
  LongestVector fastest;
  for (int number = 1; number < std::ssize(walls_); ++number)
    fastest.merge(impose_wall(number, target, false));
  top_wall_speed_ = target.units.speed() * checked(fastest, "the velocity of a wall");
}

void FluidDrives::impose(const Target& target) {
  impose_body_force(target);
  impose_walls(target);
}

void FluidDrives::renew(const Target& target) {
  for (Drive& wall : walls_) wall.value = wall.present();
  impose_walls(target);
  const PlaceVector acceleration = body_force_.present();
  if (std::exchange(body_force_.value, acceleration) == acceleration) return;
  target.fluid.add_drive(0.5);
  impose_body_force(target);
  target.fluid.add_drive(-0.5);
}

void FluidDrives::follow_walls(const Target& target) {
  // All are evaluated first, since a formula may read the forces on the walls.
  std::vector<int> due;
  for (int number = 1; number < std::ssize(walls_); ++number) {
    Drive& wall = walls_[number];
    const PlaceVector velocity = wall.present();
    const bool changes = std::exchange(wall.value, velocity) != velocity;
    if (std::exchange(wall.was_changing, changes) || changes) due.push_back(number);
  }
  if (due.empty()) return;
  LongestVector fastest;
  for (const int number : due) fastest.merge(impose_wall(number, target, true));
  static_cast<void>(checked(fastest, "the velocity of a wall"));
}

void FluidDrives::follow_body_force(const Target& target) {
  const PlaceVector acceleration = body_force_.present();
  if (std::exchange(body_force_.value, acceleration) != acceleration) impose_body_force(target);
}

void FluidDrives::keep(State& state) {
  state("body force", body_force_.value);
  std::vector<PlaceVector> velocities;
  for (const Drive& wall : walls_) velocities.push_back(wall.value);
  state("walls", velocities);
  if (velocities.size() != walls_.size()) return;
  for (std::size_t k = 0; k < walls_.size(); ++k) walls_[k].value = velocities[k];
}

}  // namespace mote
