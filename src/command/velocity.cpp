#include <numeric>

#include "command/command.h"
#include "core/park_miller.h"
#include "run/group_sums.h"

namespace mote {
namespace {

GroupMask velocity_group(const Job& job, const Arguments& arguments) {
  return job.system().groups.find(arguments["group"].word()).bit;
}

/// Calls change(row, velocity) for each atom of the group, and keeps a 2d system in its plane.
template <class Change>
void change_velocities(Job& job, const Arguments& arguments, const Change& change) {
  Particles& atoms = job.system().particles;
  const GroupMask group = velocity_group(job, arguments);
  const auto groups = atoms.groups.read();
  const auto v = atoms.v.write();
  for (int i = 0; i < atoms.count(); ++i) {
    if ((groups[i] & group) == 0) continue;
    change(i, v[i]);
    if (job.system().box.dimension == 2) v[i].z = 0;
  }
  ++job.system().revision;
}

Vec3 draw_three(ParkMiller& generator, bool gaussian) {
  Vec3 drawn;
  for (int axis = 0; axis < 3; ++axis) {
    drawn[axis] = gaussian ? generator.gaussian() : generator.uniform() - 0.5;
  }
  return drawn;
}

/// One sequence that has three numbers for every ID, whether an atom has it or not.
std::vector<Vec3> draw_by_id(const Job& job, std::int64_t seed, bool gaussian) {
  const System& system = job.system();
  if (gaussian && largest_id(system, job.comm) > 100 * system.total_atoms + 100'000'000) {
    fail("the atom IDs are too sparse to draw Gaussian numbers for each of them in turn; add 'loop geom'");
  }
  const auto id = system.particles.id.read();
  std::vector<int> rows(system.particles.count());
  std::iota(rows.begin(), rows.end(), 0);
  std::ranges::sort(rows, {}, [&](int row) { return id[row]; });

  std::vector<Vec3> drawn(rows.size());
  ParkMiller generator(seed);
  AtomId next = 1;
  for (const int row : rows) {
    if (!gaussian) generator.skip(3 * (id[row] - next));
    for (; gaussian && next < id[row]; ++next) draw_three(generator, true);
    drawn[row] = draw_three(generator, gaussian);
    next = id[row] + 1;
  }
  return drawn;
}

std::vector<Vec3> draw_by_position(const Job& job, std::int64_t seed, bool gaussian) {
  std::vector<Vec3> drawn;
  for (const Vec3& x : job.system().particles.x.read()) {
    ParkMiller generator(seed, x);
    drawn.push_back(draw_three(generator, gaussian));
  }
  return drawn;
}

void scale_to_temperature(Job& job, const Arguments& arguments) {
  const Identity identity = job.identify("velocity", "temp", arguments["group"].word());
  const std::unique_ptr<Compute> plain =
      compute_styles().find("temp").make(identity, {}, job.sim().context());
  const double present =
      (arguments.given("temp") ? job.sim().modify.temperature(arguments["temp"].word()) : *plain).scalar();
  const double wanted = arguments["T"].real();
  const GroupBody body(job.system(), job.comm, identity.group.bit);
  if (present == 0 && wanted > 0) {
    fail("the {} atom(s) of group {} have no temperature to scale; {}", body.count(), identity.group.name,
         body.count() < 2 ? "a group needs two atoms to have one, so use 'velocity set'"
                          : "use 'velocity create'");
  }
  body.scale_velocities(wanted > 0 ? sqrt(wanted / present) : 0);
}

void create_velocities(Job& job, const Arguments& arguments) {
  System& system = job.system();
  system.assign_masses();
  const bool gaussian = arguments["dist"].is("gaussian");
  const std::int64_t seed = arguments["seed"].integer();
  std::vector<Vec3> kept =
      arguments["loop"].is("geom") ? draw_by_position(job, seed, gaussian) : draw_by_id(job, seed, gaussian);
  const auto mass = system.particles.mass.read();
  change_velocities(job, arguments,
                    [&](int i, Vec3& v) { v = (1 / sqrt(mass[i])) * std::exchange(kept[i], v); });

  const GroupBody body(system, job.comm, velocity_group(job, arguments));
  if (arguments["mom"].yes()) body.stop_drift();
  if (arguments["rot"].yes()) body.stop_rotation();
  scale_to_temperature(job, arguments);
  if (arguments["sum"].yes()) change_velocities(job, arguments, [&](int i, Vec3& v) { v += kept[i]; });
}

void set_velocities(Job& job, const Arguments& arguments) {
  const bool adds = arguments["sum"].yes();
  for (int axis = 0; axis < 3; ++axis) {
    const Argument& component = arguments[fmt::format("v{}", axis_name(axis))];
    if (component.is("NULL")) continue;
    const std::optional<Reference> variable = Reference::parse(component.word());
    const double value = job.distance_unit(arguments)[axis] *
                         (variable ? job.sim().quantities.scalar(*variable) : component.real());
    if (axis == job.system().box.dimension && value != 0) {
      fail("atoms of a 2d simulation cannot move along z; set vz to 0");
    }
    change_velocities(job, arguments,
                      [&](int /*row*/, Vec3& v) { v[axis] = adds ? v[axis] + value : value; });
  }
}

void ramp_velocities(Job& job, const Arguments& arguments) {
  const int component = arguments["component"].word()[1] - 'x';
  const int axis = arguments["axis"].word()[0] - 'x';
  if (std::max(component, axis) == job.system().box.dimension) {
    fail("a 2d simulation has no z; ramp vx or vy along x or y");
  }
  const Vec3 unit = job.distance_unit(arguments);
  const double slowest = unit[component] * arguments["vlo"].real();
  const double fastest = unit[component] * arguments["vhi"].real();
  const double low = unit[axis] * arguments["lo"].real();
  const double high = unit[axis] * arguments["hi"].real();
  if (low == high) fail("velocity ramp: lo and hi must differ");
  const bool adds = arguments["sum"].yes();
  const auto x = job.system().particles.x.read();
  change_velocities(job, arguments, [&](int i, Vec3& v) {
    const double fraction = std::clamp((x[i][axis] - low) / (high - low), 0.0, 1.0);
    v[component] = (adds ? v[component] : 0) + (slowest + fraction * (fastest - slowest));
  });
}

void zero_momentum(Job& job, const Arguments& arguments) {
  const GroupBody body(job.system(), job.comm, velocity_group(job, arguments));
  if (arguments["momentum"].is("linear")) body.stop_drift();
  if (arguments["momentum"].is("angular")) body.stop_rotation();
}

/// As in LAMMPS, each style accepts all the keywords.
Command velocity_form(const char* style, void (*run)(Job&, const Arguments&), std::string summary,
                      std::vector<Parameter> parameters) {
  parameters.insert(parameters.begin(), {arg::word("group"), arg::literal(style)});
  return {
      "velocity", run, Stage::after_box, Effect::changes_forces,
      Syntax(std::move(summary), std::move(parameters),
             {{"dist", {arg::choice("shape", {"uniform", "gaussian"}).otherwise("uniform")}, "for create"},
              {"loop",
               {arg::choice("order", {"all", "local", "geom"}).otherwise("all")},
               "for create: draw by ID, or by position (geom)"},
              {"mom", {arg::yes_no().otherwise("yes")}, "for create: remove the drift"},
              {"rot", {arg::yes_no().otherwise("no")}, "for create: remove the rotation"},
              {"temp", {arg::id("compute")}, "for create and scale: how to measure the temperature"},
              {"sum",
               {arg::yes_no().otherwise("no")},
               "for create, set and ramp: add to the present velocities"},
              units_keyword()})};
}

Parameter velocity_component(std::string name) {
  return arg::real(std::move(name)).or_word("NULL").or_variable();
}

const bool velocity_registered = commands().add({
    velocity_form(
        "create", create_velocities, "Draws random velocities, the same as LAMMPS's, for a temperature.",
        {arg::real("T").at_least(0), arg::integer("seed").above(0).at_most(ParkMiller::modulus - 1)}),
    velocity_form("set", set_velocities, "Sets components of the velocity; NULL leaves one as it is.",
                  {velocity_component("vx"), velocity_component("vy"), velocity_component("vz")}),
    velocity_form("scale", scale_to_temperature, "Scales the velocities to a temperature.",
                  {arg::real("T").at_least(0)}),
    velocity_form("ramp", ramp_velocities,
                  "Lets one component grow linearly between two places along an axis.",
                  {arg::choice("component", {"vx", "vy", "vz"}), arg::real("vlo"), arg::real("vhi"),
                   arg::choice("axis", {"x", "y", "z"}), arg::real("lo"), arg::real("hi")}),
    velocity_form("zero", zero_momentum, "Stops the group's drift or its rotation.",
                  {arg::choice("momentum", {"linear", "angular"})}),
});

}  // namespace
}  // namespace mote
