#include <numeric>

#include "collective/group_sums.h"
#include "command/command.h"
#include "core/park_miller.h"
#include "method/body_fix.h"
#include "method/linear_ramp.h"
#include "quantity/deck_number.h"

namespace mote {
namespace {

GroupMask velocity_group(const Job& job, const Arguments& arguments) {
  return job.system().groups.find(arguments["group"].word()).bit;
}

/// Calls change(row, velocity) for each atom of the group, and leaves it at rest along frozen axes, and along
/// z in 2d.
template <class Change>
void change_velocities(Job& job, const Arguments& arguments, const Change& change) {
  Particles& atoms = job.system().particles;
  const GroupMask group = velocity_group(job, arguments);
  const auto groups = atoms.groups.read();
  const auto v = atoms.v.write();
  for (int i = 0; i < atoms.count(); ++i) {
    if ((groups[i] & group) == 0) continue;
    change(i, v[i]);
    for (int axis = 0; axis < 3; ++axis) {
      if (axis >= job.system().box.dimension || (groups[i] & job.system().frozen[axis]) != 0) v[i][axis] = 0;
    }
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

/// The part of each velocity that `bias yes` leaves alone; zero without it.
std::vector<Vec3> biases_of(Job& job, const Arguments& arguments) {
  const int count = job.system().particles.count();
  if (!arguments["bias"].yes()) return std::vector<Vec3>(count);
  if (!arguments.given("temp")) fail("velocity: bias yes takes the bias from a compute; add 'temp ID'");
  const ThermalMotion thermal = job.sim().modify.temperature(arguments["temp"].word()).thermal_motion();
  Buffer<Vec3> buffer;
  const Rows<Vec3> bias = buffer.prepare(count);
  for_each("velocity bias", count, KOKKOS_LAMBDA(int i) { bias[i] = thermal.v[i] - thermal.velocity(i); });
  return buffer.copy_to_vector();
}

/// The factor that brings the group to the wanted temperature, as measured by the compute `id`, or plainly.
double factor_to_temperature(Job& job, const Arguments& arguments, const Argument& id) {
  const Identity identity = job.identify("compute", "velocity", "temp", arguments["group"].word());
  const std::unique_ptr<Compute> plain =
      compute_styles().find("temp").make(identity, {}, job.sim().context());
  const double present = (id.empty() ? *plain : job.sim().modify.temperature(id.word())).scalar();
  const double wanted = arguments["T"].real();
  const GroupBody body(job.system(), job.comm, identity.group.bit);
  if (present == 0 && wanted > 0) {
    fail("the {} atom(s) of group {} have no temperature to scale; {}", body.count(), identity.group.name,
         body.count() < 2 ? "a group needs two atoms to have one, so use 'velocity set'"
                          : "use 'velocity create'");
  }
  return wanted > 0 ? sqrt(wanted / present) : 0;
}

void scale_to_temperature(Job& job, const Arguments& arguments) {
  const double factor = factor_to_temperature(job, arguments, arguments["temp"]);
  const std::vector<Vec3> bias = biases_of(job, arguments);
  change_velocities(job, arguments, [&](int i, Vec3& v) { v = factor * (v - bias[i]) + bias[i]; });
}

void create_velocities(Job& job, const Arguments& arguments) {
  System& system = job.system();
  require_masses(system, job.comm);
  const std::vector<Vec3> bias = biases_of(job, arguments);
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
  body.scale_velocities(
      factor_to_temperature(job, arguments, arguments["bias"].yes() ? Argument() : arguments["temp"]));

  const bool adds = arguments["sum"].yes();
  const Vec3 axes = arguments["bias"].yes()
                        ? job.sim().modify.temperature(arguments["temp"].word()).thermal_motion().axes
                        : Vec3{1, 1, 1};
  change_velocities(job, arguments, [&](int i, Vec3& v) { v = times(axes, v) + (adds ? kept[i] : bias[i]); });
}

void set_velocities(Job& job, const Arguments& arguments) {
  DeckVector given(arguments, "v", job.sim().quantities);
  if (job.system().box.dimension == 2 && !given[2].is_zero()) {
    fail("atoms of a 2d simulation cannot move along z; set vz to 0");
  }
  const std::vector<Vec3> values = given.on_host(velocity_group(job, arguments));
  const Vec3 unit = job.distance_unit(arguments);
  const bool adds = arguments["sum"].yes();
  change_velocities(job, arguments, [&](int i, Vec3& v) {
    for (int axis = 0; axis < 3; ++axis) {
      // As in LAMMPS, a variable is always in box units.
      if (!given[axis].is_null()) {
        v[axis] = (adds ? v[axis] : 0) + (given[axis].is_variable() ? 1 : unit[axis]) * values[i][axis];
      }
    }
  });
}

void ramp_velocities(Job& job, const Arguments& arguments) {
  const LinearRamp ramp(arguments, job.system());
  const int component = ramp.component();
  const bool adds = arguments["sum"].yes();
  const auto x = job.system().particles.x.read();
  change_velocities(job, arguments, [&](int i, Vec3& v) {
    v[component] = (adds ? v[component] : 0) + ramp.at(x[i])[component];
  });
}

void zero_momentum(Job& job, const Arguments& arguments) {
  if (arguments.given("rigid")) {
    RigidBodies& bodies = BodyFix::named(job.sim().modify, arguments["rigid"].word()).bodies();
    return bodies.motion().stop(arguments["momentum"].is("linear"));
  }
  const GroupBody body(job.system(), job.comm, velocity_group(job, arguments));
  if (arguments["momentum"].is("linear")) body.stop_drift();
  if (arguments["momentum"].is("angular")) body.stop_rotation();
}

/// As in LAMMPS, each style accepts all the keywords.
Command velocity_form(const char* style, void (*run)(Job&, const Arguments&), std::string summary,
                      std::vector<Parameter> parameters) {
  parameters.insert(parameters.begin(), {arg::word("group"), arg::literal(style)});
  return {
      "velocity", run, Stage::after_box, Effect::changes_atoms,
      Syntax(std::move(summary), std::move(parameters),
             {{"dist", {arg::choice("shape", {"uniform", "gaussian"}).otherwise("uniform")}, "for create"},
              {"loop",
               {arg::choice("order", {"all", "local", "geom"}).otherwise("all")},
               "for create: draw by ID, or by position (geom)"},
              {"mom", {arg::yes_no().otherwise("yes")}, "for create: remove the drift"},
              {"rot", {arg::yes_no().otherwise("no")}, "for create: remove the rotation"},
              {"temp", {arg::id("compute")}, "for create and scale: how to measure the temperature"},
              {"bias",
               {arg::yes_no().otherwise("no")},
               "for create and scale: keep the bias of that compute as it is"},
              {"sum",
               {arg::yes_no().otherwise("no")},
               "for create, set and ramp: add to the present velocities"},
              {"rigid", {arg::id("fix-ID")}, "for zero: stop each body of this fix instead"},
              units_keyword()})};
}

Parameter velocity_component(std::string name) {
  return arg::real(std::move(name)).or_word("NULL").or_variable();
}

const bool velocity_registered = commands().add({
    velocity_form(
        "create", create_velocities,
        "Draws random velocities for a temperature; with loop all or geom, they are LAMMPS's.",
        {arg::real("T").at_least(0), arg::integer("seed").above(0).at_most(ParkMiller::modulus - 1)}),
    velocity_form(
        "set", set_velocities,
        "Sets components of the velocity; NULL leaves one as it is, and a variable is in box units.",
        {velocity_component("vx"), velocity_component("vy"), velocity_component("vz")}),
    velocity_form("scale", scale_to_temperature, "Scales the velocities to a temperature.",
                  {arg::real("T").at_least(0)}),
    velocity_form("ramp", ramp_velocities,
                  "Lets one component grow linearly between two places along an axis.",
                  LinearRamp::parameters("v")),
    velocity_form("zero", zero_momentum, "Stops the group's drift or its rotation.",
                  {arg::choice("momentum", {"linear", "angular"})}),
});

}  // namespace
}  // namespace mote
