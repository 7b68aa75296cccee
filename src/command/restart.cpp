// Restart files.
#include "command/restart.h"

#include "command/command.h"
#include "command/interpreter.h"
#include "force/bonded_forces.h"
#include "force/pair_forces.h"
#include "io/lammps_parser.h"
#include "io/lammps_restart.h"
#include "io/step_files.h"

namespace mote {
namespace {

void read_restart_file(Job& job, const Arguments& arguments) {
  std::string path;
  const std::string& name = arguments["file"].word();
  job.comm.on_root([&] { path = files_by_step(as_single_file(name)).back(); });
  path = job.comm.broadcast(path);
  if (job.comm.broadcast_value(job.comm.is_root() && is_lammps_restart(path))) {
    read_lammps_restart(path, job.sim(), [&](Words words) { run_command(job, words); });
    return job.catch_up();
  }
  RestartFile file(path, "restart file", job.comm);

  Simulation& sim = job.sim();
  const System& system = sim.system;
  const std::string_view deck_units = system.units.name;
  load_simulation(file, State::Purpose::restart, sim);
  if (system.units.name != deck_units) {
    sim.neighborhood.settings.skin.reset();
    if (deck_units != "lj") {
      job.log.warn("{}: the units are now {}, as in the restart file, not {}", job.where.name(),
                   system.units.name, deck_units);
    }
  }

  job.log.line("Reading restart file {} ...\n  step {}, timestep {}, units {}, atom style {}", file.path(),
               system.clock.step(), system.clock.timestep(), system.units.name, system.style.name);
  job.log.line("  orthogonal box = {}\n  {} atoms", system.box.describe(), system.total_atoms);
  system.topology.for_each_kind([&](const auto& links) {
    if (links.total > 0) job.log.line("  {} {}s", links.total, links.name);
  });
  job.log.line("  groups: {}\n  pair style {}, bond style {}, angle style {}", joined(system.groups.names()),
               PairForces::of(sim.forces).chosen.name, BondedForces::of(sim.forces, Typed::bond).chosen.name,
               BondedForces::of(sim.forces, Typed::angle).chosen.name);
  job.log.line("Restart state picked up: the noise clock, at {}", system.clock.noise_tick());
  job.catch_up();
}

void write_restart_now(Job& job, const Arguments& arguments) {
  write_restart(as_single_file(with_step(arguments["file"].word(), job.system().clock.step())), job.sim());
}

void set_periodic_restart(Job& job, const Arguments& arguments) {
  const std::vector<std::string>& names = arguments["file"].words;
  if (arguments["N"].is("0")) {
    if (!names.empty()) fail("'restart 0' turns restart files off, and takes no name; remove it");
    for (PeriodicRestart& restart : job.restarts()) restart.set(Schedule(), {});
    return;
  }
  if (names.empty() || names.size() > 2) {
    fail("restart needs one name, or two to take turns, not {}", names.size());
  }
  job.restarts()[names.size() - 1].set(Schedule(arguments["N"]), names);
}

std::vector<Keyword> splitting_keywords() {
  return {{"fileper", {arg::positive_int("N")}, "has no effect: all ranks write one file"},
          {"nfile", {arg::positive_int("N")}, "has no effect"}};
}

const bool restart_registered = commands().add({
    {"read_restart", read_restart_file, Stage::before_box, Effect::changes_settings,
     Syntax("Creates the box, the atoms, the groups and the force field from a restart file of mote or of "
            "LAMMPS.",
            {arg::word("file").means("a * stands for the highest step")},
            {{"remap", {}, "has no effect"}, {"noremap", {}, "has no effect"}})},
    {"write_restart", write_restart_now, Stage::after_box, Effect::only_reads,
     Syntax("Writes a restart file.", {arg::word("file").means("a * stands for the step")},
            concatenated({splitting_keywords(), {{"noinit", {}, "has no effect"}}}))},
    {"restart", set_periodic_restart, Stage::any, Effect::changes_settings,
     Syntax("Writes a restart file every N steps; 0 turns that off.",
            {arg::integer("N").at_least(0).or_variable(),
             arg::word("file").optional().repeated().means(
                 "one name, with the step at a * or at its end; or two, in turns")},
            splitting_keywords())},
});

}  // namespace

void convert_restart_to_data(Job& job, Words arguments) {
  run_command(job, std::vector<std::string>{"read_restart", arguments[0]});
  // There is no deck to ask for the atoms' further properties.
  for (const Saved& saved : std::vector(job.sim().modify.unclaimed_state())) {
    const std::string& style = saved.identity.style;
    if (saved.identity.kind == "fix" && fix_styles().has(style) && fix_styles().find(style).may_precede_box) {
      job.sim().modify.add_fix(saved.identity, saved.definition.arguments, job.sim().context());
    }
  }
  std::vector<std::string> write(arguments.begin(), arguments.end());
  write[0] = "write_data";
  run_command(job, write);
}

}  // namespace mote
