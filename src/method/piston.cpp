#include "method/piston.h"

#include "collective/group_sums.h"
#include "force/force_field.h"

namespace mote {

Piston::Piston(const Fix& owner, const Context& context, std::optional<Vec3> fixed_point,
               const std::string& temperature_style)
    : owner_(owner),
      system_(context.system),
      comm_(context.comm),
      log_(context.log),
      modify_(context.modify),
      forces_(context.forces),
      temperature_(owner.id() + "_temp"),
      pressure_(owner.id() + "_press"),
      has_own_point_(fixed_point.has_value()),
      fixed_point_(fixed_point.value_or(0.5 * (system_.box.lo() + system_.box.hi()))) {
  const Group all = system_.groups.find("all");
  modify_.add_helper_compute(owner.identity(), temperature_, {temperature_style}, all, context);
  modify_.add_helper_compute(owner.identity(), pressure_, {"pressure", temperature_}, all, context);
  check_edges();
}

void Piston::check_edges() const {
  for (int axis = 0; axis < 3; ++axis) {
    if (!owner_.traits().edges[axis]) continue;
    if (axis >= system_.box.dimension) {
      fail("fix {}: a 2d box has no pressure along z; leave that axis out", owner_.id());
    }
    if (!system_.box.periodic(axis)) {
      fail(
          "fix {}: the box is not periodic in {}, so a barostat cannot move that edge; leave it out, or use "
          "boundary p",
          owner_.id(), axis_name(axis));
    }
  }
}

bool Piston::modify(const Argument& keyword) {
  if (keyword.name == "temp") {
    temperature_ = modify_.temperature(keyword.word()).id();
    pressure().use_temperature(temperature_);
  }
  if (keyword.name == "press") pressure_ = modify_.pressure(keyword.word()).id();
  return keyword.name == "temp" || keyword.name == "press";
}

void Piston::begin_run() const {
  check_edges();
  static_cast<void>(temperature());
  warn_of_dropped_atoms();
  warn_of_rotation();
}

void Piston::warn_of_rotation() const {
  const std::vector<std::string>& arguments = pressure().definition.arguments;
  if (arguments.empty() || arguments[0] != temperature_ ||
      !temperature().identity().style.ends_with("sphere"))
    return;
  log_.warn(
      "as in LAMMPS, the pressure that drives {} counts the energy of rotation as kinetic, so the volume "
      "will "
      "be too large; add 'fix_modify {} press thermo_press'",
      owner_.identity().label(), owner_.id());
}

void Piston::warn_of_dropped_atoms() const {
  const std::int64_t dropped =
      count_outside(system_, comm_, modify_.moved_groups(), pressure().kinetic_group());
  if (dropped == 0) return;
  log_.warn(
      "the pressure that drives {} leaves out the kinetic energy of {} moving atoms, so the volume will be "
      "too small; add 'fix_modify {} press thermo_press'",
      owner_.identity().label(), dropped, owner_.id());
}

void Piston::keep(State& state) {
  Vec3 point = fixed_point_;
  state("fixed point", point);
  if (!has_own_point_) fixed_point_ = point;
}

bool Piston::is_beside_force_bath() const {
  return !forces_.bath().frictions.empty() || std::ranges::any_of(modify_.fixes(), [](const auto& fix) {
    const Traits& traits = fix->traits();
    return traits.role == Role::thermostat ? traits.acts_on_forces()
                                           : traits.thermostats() && traits.has(Hook::last_force);
  });
}

GroupMask Piston::inertial_atoms() const {
  GroupMask groups = 0;
  for (const auto& fix : modify_.fixes()) {
    if (fix->traits().moves_by_inertia() && !fix->traits().moves_bodies) groups |= fix->group();
  }
  return (groups & Groups::all) != 0 ? Groups::all : groups;
}

void Piston::secure_virial() const {
  for (const auto& entry : forces_.terms()) forces_.contribution(entry.name);
}

void Piston::dilate(const Vec3& factors, GroupMask group) const {
  for (int axis = 0; axis < 3; ++axis) {
    if (factors[axis] > 0.5 && factors[axis] < 2) continue;
    fail(
        "fix {} has blown up: it would stretch the box by {:.3g} in half a step; give the barostat more "
        "inertia, shorten the timestep, or relax the system at constant volume first",
        owner_.id(), factors[axis]);
  }
  system_.dilate(factors, fixed_point_, group);
}

}  // namespace mote
