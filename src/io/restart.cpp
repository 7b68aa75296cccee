#include "io/restart.h"

#include "collective/capacity.h"
#include "io/dump.h"

namespace mote {
namespace {

template <int size>
bool has_sound_links(const Links<size>& links) {
  return std::ranges::all_of(links.field.read(), [&](const Link<size>& link) {
    return !link.exists() || (link.type >= -links.types && link.type <= links.types);
  });
}

/// The checksum rules out damage. This is for files that another program has made.
void check_atoms(const System& system) {
  const Particles& atoms = system.particles;
  const auto id = atoms.id.read();
  const auto type = atoms.type.read();
  const auto x = atoms.x.read();
  for (int i = 0; i < atoms.count(); ++i) {
    if (id[i] < 1 || id[i] > largest_atom_id || type[i] < 1 || type[i] > system.atom_types()) {
      fail("it has an atom with ID {} and type {}, which cannot be", id[i], type[i]);
    }
    system.box.require_near(x[i], id[i]);
  }
  system.topology.for_each_kind([](const auto& links) {
    if (!has_sound_links(links)) fail("it has a bond or another link of an unknown type");
  });
}

}  // namespace

std::string as_single_file(std::string path) {
  if (const std::size_t sign = path.find('%'); sign != std::string::npos) path.replace(sign, 1, "base");
  return path;
}

void write_restart(const std::string& path, Simulation& simulation) {
  if (path == "/dev/null") return;
  bool is_wanted = false;
  simulation.comm.on_root([&] {
    check_restart_path(path);
    is_wanted = simulation.disk.prepare_to_rename_onto(path);
  });
  if (!simulation.comm.broadcast_value(is_wanted)) return;

  Sections sections;
  State state(sections, State::Direction::save, State::Purpose::restart);
  simulation.keep(state);
  write_restart_file(path, std::move(sections), simulation.system, simulation.comm);
}

void load_simulation(RestartFile& file, State::Purpose purpose, Simulation& simulation) {
  System& system = simulation.system;
  try {
    State state = file.state(purpose);
    simulation.keep(state);
    check_room_for(static_cast<double>(system.total_atoms), system, simulation.comm);
    file.read_atoms(system.particles, system.total_atoms, purpose);
    system.tables.waiting = file.read_tables();
    simulation.comm.together([&] { check_atoms(system); });
  } catch (const Error& error) {
    fail("cannot use '{}': {}", file.path(), error.what());
  }
}

void PeriodicRestart::set(const Schedule& schedule, std::vector<std::string> names) {
  schedule_ = schedule;
  names_ = std::move(names);
  if (names_.size() == 1 && names_[0].find('*') == std::string::npos) names_[0] += ".*";
  begin_run();
}

void PeriodicRestart::keep(State& state) {
  state("schedule", schedule_);
  state("names", names_);
}

std::string PeriodicRestart::path_of(const std::string& name) const {
  return as_single_file(with_step(name, sim_.system.clock.step()));
}

void PeriodicRestart::begin_run() {
  if (names_.empty()) return;
  // A wrong path shows now, not hours into the run.
  sim_.comm.on_root([&] {
    for (const std::string& name : names_) check_restart_path(path_of(name));
  });
}

bool PeriodicRestart::is_due(Step step) const {
  const bool is_spared = step == sim_.system.clock.run.first && schedule_.interval() > 0;
  // A trial has no steps, but the rest of its deck may read the file.
  return !names_.empty() && (sim_.disk.is_trial || (!is_spared && schedule_.is_due(step)));
}

void PeriodicRestart::write() {
  write_restart(path_of(names_.front()), sim_);
  std::swap(names_.front(), names_.back());
  schedule_.advance(sim_.quantities);
}

}  // namespace mote
