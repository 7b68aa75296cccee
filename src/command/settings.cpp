// What kind of simulation this is.
#include "command/command.h"

namespace mote {
namespace {

void set_units(Job& job, const Arguments& arguments) {
  System& system = job.system();
  system.units = Units::named(arguments["style"].word());
  system.clock.set_timestep(system.units.default_timestep);
  job.sim().neighborhood.settings.skin.reset();
}

void set_dimension(Job& job, const Arguments& arguments) {
  job.system().box.dimension = arguments["N"].small_integer();
}

void set_boundary(Job& job, const Arguments& arguments) {
  job.system().box.set_faces(
      std::vector{arguments["x"].word(), arguments["y"].word(), arguments["z"].word()});
}

void set_atom_style(Job& job, const Arguments& arguments) {
  job.system().style = AtomStyle::named(joined(arguments["style"].words));
}

void set_mass(Job& job, const Arguments& arguments) {
  // LAMMPS demands the types' masses of a hybrid style, and then does not use them.
  if (const AtomStyle& style = job.system().style; style.has_size() && style.first_word() != "hybrid") {
    fail("with atom_style {} each atom has its own mass; use 'set type ... mass' or 'set type ... density'",
         style.name);
  }
  const auto types = job.system().types_named(Typed::atom, arguments["types"].word());
  for (int type = types.first; type <= types.last; ++type) {
    job.system().type_masses[type] = arguments["mass"].real();
  }
}

void set_timestep(Job& job, const Arguments& arguments) {
  job.system().clock.set_timestep(arguments["dt"].real());
}

void reset_timestep(Job& job, const Arguments& arguments) {
  Clock& clock = job.system().clock;
  clock.reset(arguments["step"].integer());
  if (arguments.given("time")) clock.set_time(arguments["time"].real());
}

const bool settings_registered = commands().add({
    {"units", set_units, Stage::before_box, Effect::changes_atoms,
     Syntax("Chooses the unit system, and with it the default timestep and skin.",
            {arg::choice("style", Units::names())})},
    {"dimension", set_dimension, Stage::before_box, Effect::changes_atoms,
     Syntax("Chooses between a plane and space; the default is 3.",
            {arg::integer("N").at_least(2).at_most(3)})},
    {"boundary", set_boundary, Stage::before_box, Effect::changes_atoms,
     Syntax("Makes faces periodic (p), fixed (f), shrink-wrapped (s), or shrink-wrapped to a minimum (m); "
            "the default is p p p.",
            {arg::word("x").means("one letter, or one for the low and one for the high face"), arg::word("y"),
             arg::word("z")})},
    {"atom_style", set_atom_style, Stage::before_box, Effect::changes_atoms,
     Syntax(
         "Chooses what atoms carry; the default is atomic.",
         {arg::word("style").repeated().means(listed(AtomStyle::names()) + " followed by some of these")})},
    {"mass", set_mass, Stage::after_box, Effect::changes_settings,
     Syntax("Sets the mass of atom types.",
            {arg::word("types").means("a type, or a range such as * or 2*4"), arg::real("mass").above(0)})},
    {"timestep", set_timestep, Stage::any, Effect::changes_settings,
     Syntax("Sets the length of a step.", {arg::real("dt").above(0)})},
    {"reset_timestep", reset_timestep, Stage::any, Effect::changes_settings,
     Syntax("Sets the step count. The noise goes on, and is not replayed.",
            {arg::integer("step").at_least(0).at_most(largest_step)},
            {{"time", {arg::real("value")}, "also set the simulated time"}})},
});

}  // namespace
}  // namespace mote
