#pragma once

#include <any>

#include "core/lookup_log.h"
#include "force/contribution.h"
#include "modify/context.h"

namespace mote {

/// The places in a step where a fix can act, in their order.
enum class Hook {
  begin_motion,  ///< before any integrator has acted
  initial_integrate,
  post_integrate,
  place_sites,  ///< when all that moves atoms has acted
  pre_force,
  select_atoms,  ///< when the force field has acted, and no fix has yet
  post_force,
  hand_on_force,  ///< from atoms without a motion of their own to those that carry them
  last_force,     ///< when all other forces have been added
  constrain,      ///< when the force that will move each atom is known
  final_integrate,
  finish_motion,  ///< when all integrators are done
  end_of_step
};
inline constexpr int hook_count = 13;

/// Those that follow the force field.
inline constexpr std::array force_hooks{Hook::post_force, Hook::hand_on_force, Hook::last_force,
                                        Hook::constrain};

enum class Role { other, integrator, thermostat, thermostatted_integrator };

/// Along x, y and z.
using Edges = std::array<bool, 3>;

/// The degrees of freedom that an integrator moves or a thermostat heats.
struct Freedoms {
  bool translation = true;
  bool rotation = false;

  [[nodiscard]] bool overlap(const Freedoms& other) const {
    return (translation && other.translation) || (rotation && other.rotation);
  }
};

/// The degrees of freedom that a constraint takes from one atom. They need not be whole numbers.
struct LostFreedoms {
  using Number = double;

  double translation = 0;
  double rotation = 0;
};

/// xx, yy, zz, xy, xz, yz.
using AtomVirial = std::array<double, 6>;

/// What a fix is. Modify calls it and checks compositions by this alone.
struct Traits {
  std::vector<Hook> hooks;
  Role role = Role::other;
  Freedoms freedoms = {};

  /// It keeps nothing from one step to the next, so giving its line again changes no force and loses no
  /// result.
  bool is_memoryless = false;

  /// Its equations only hold if no other thermostat acts on its atoms.
  bool excludes_thermostats = false;

  /// For a thermostat: it integrates those of its atoms that nothing else does.
  bool moves_the_unmoved = false;

  /// Those of the box that it changes.
  Edges edges = {};

  /// The axes that its atoms may not move along, then those that they may not turn about.
  std::array<bool, 6> freezes = {};

  /// Its hooks from place_sites to constrain, and end_of_step, are also called by minimize.
  bool acts_in_minimization = false;

  /// For a thermostat: it only acts next to a wall, so it is meant to go with another.
  bool is_boundary = false;

  /// For an integrator: velocities are only the last step over its time, and say nothing of heat.
  bool is_overdamped = false;

  /// It overwrites what earlier fixes have added to the forces.
  bool replaces_forces = false;

  /// It decides which atoms are in its group, which makes that a dynamic one.
  bool chooses_members = false;

  /// If there are such fixes, a fluid is coupled only to their atoms.
  bool limits_fluid_coupling = false;

  /// Its forces follow from the present state, and keep() has all that computing them changes. So they can be
  /// computed between runs too.
  bool can_be_previewed = false;

  /// At the start of a run it may set coefficients or charges; has_pending_change() tells whether it would.
  bool changes_force_field = false;

  /// It reads or changes velocities, which for atoms without inertia is of no use.
  bool needs_inertia = false;

  /// For an overdamped integrator: it gives the velocities a Maxwell distribution all the same.
  bool draws_velocities = false;

  /// For an integrator: its atoms keep their velocities, whatever the forces.
  bool ignores_forces = false;

  /// For an integrator: it moves its atoms as rigid bodies, whatever other integrators do to them.
  bool moves_bodies = false;

  /// It holds distances between atoms that an integrator moves.
  bool holds_distances = false;

  /// For an integrator: its atoms go where it puts them, so a bath or a constraint cannot act on them.
  bool prescribes_motion = false;

  [[nodiscard]] bool has(Hook hook) const { return std::ranges::find(hooks, hook) != hooks.end(); }
  [[nodiscard]] bool adds_forces() const {
    return std::ranges::any_of(force_hooks, [this](Hook hook) { return has(hook); });
  }
  [[nodiscard]] bool acts_on_forces() const { return has(Hook::pre_force) || adds_forces(); }
  [[nodiscard]] bool is_previewed() const {
    return acts_on_forces() && (acts_in_minimization || can_be_previewed);
  }
  [[nodiscard]] bool integrates() const {
    return role == Role::integrator || role == Role::thermostatted_integrator;
  }
  [[nodiscard]] bool moves_atoms() const { return integrates() || moves_the_unmoved; }
  [[nodiscard]] bool moves_by_inertia() const {
    return moves_atoms() && freedoms.translation && !is_overdamped && !ignores_forces;
  }
  [[nodiscard]] bool changes_box() const { return edges != Edges{}; }
  [[nodiscard]] bool thermostats() const {
    return role == Role::thermostat || role == Role::thermostatted_integrator;
  }
};

class Fix : public Provider {
 public:
  Fix(const Identity& identity, Traits traits) : Provider(identity), traits_(std::move(traits)) {}

  [[nodiscard]] const Traits& traits() const { return traits_; }

  /// What it looked up by name when the last run began.
  struct Lookups {
    LookupLog::Names groups;
    LookupLog::Names regions;
    LookupLog::Names computes;
  };
  Lookups lookups;

  virtual void begin_motion() {}
  virtual void initial_integrate() {}
  virtual void post_integrate() {}
  virtual void place_sites() {}
  virtual void pre_force() {}
  virtual void select_atoms() {}
  virtual void post_force() {}
  virtual void hand_on_force() {}
  virtual void last_force() {}
  virtual void constrain() {}
  virtual void final_integrate() {}
  virtual void finish_motion() {}
  virtual void end_of_step() {}
  void call(Hook hook);

  /// After begin_run(): whether it is called first at begin_motion and initial_integrate, and last at
  /// finish_motion. It then sees the velocities of whole steps, wherever it stands in the deck.
  [[nodiscard]] virtual bool encloses_others() const { return false; }

  /// Whether end_of_step() has anything to do at this step.
  [[nodiscard]] virtual bool is_due(Step /*step*/) const { return true; }

  virtual void end_run() {}
  [[nodiscard]] virtual bool has_pending_change() const { return false; }

  /// Whether fix_modify has made the fix's energy or virial part of the system's, and what they are.
  [[nodiscard]] virtual bool contributes() const { return false; }
  [[nodiscard]] virtual bool contributes_virial() const { return false; }
  virtual Contribution contribution() { return {}; }

  /// Whether it can split that virial among the owned atoms, and their parts.
  [[nodiscard]] virtual bool splits_virial() const { return false; }
  virtual Rows<const AtomVirial> atom_virials() { return {}; }

  /// Whether it takes degrees of freedom from atoms, and how many from each owned one. Temperatures ask for
  /// them between runs too.
  [[nodiscard]] virtual bool takes_freedoms() const { return false; }
  virtual Rows<const LostFreedoms> lost_freedoms() { return {}; }

  /// Whether its forces have an energy that the system's leaves out.
  [[nodiscard]] virtual bool hides_energy() const { return false; }

  /// The energy that a thermostat has taken out of the system so far.
  virtual double coupled_energy() { return 0; }

  /// A thermostat's temperature, in words, for the composition table.
  [[nodiscard]] virtual std::string target() const { return {}; }

  /// Those of its arguments that the forces depend on. While they stay the same, a run keeps the last forces.
  [[nodiscard]] virtual std::string force_arguments() const { return joined(definition.arguments); }

  /// In a run, it may act only on those of its atoms that are in one of these groups too.
  [[nodiscard]] virtual GroupMask further_group() const { return Groups::all; }

  /// A vector for each atom that goes with its velocity, if the fix keeps one. Whatever mirrors the velocity
  /// must mirror this too.
  [[nodiscard]] virtual Rows<Vec3> velocity_memory() const { return {}; }

  /// Whether it moves its atoms by noise, and not through their forces and velocities.
  [[nodiscard]] virtual bool displaces_at_random() const { return false; }

  /// What a new fix with its ID and style is to take over. The heir gets it after its construction.
  virtual std::any bequeath() { return {}; }
  virtual void inherit(const std::any& /*legacy*/) {}

 private:
  Traits traits_;
};

/// A target() with that of rotation, if that is another.
inline std::string with_rotation(const std::string& target, const std::string& of_rotation) {
  return of_rotation.empty() || of_rotation == target
             ? target
             : fmt::format("{}, rotation at {}", target, of_rotation);
}

Registry<Style<Fix>>& fix_styles();

template <class Implementation>
bool register_fix(std::string name) {
  return fix_styles().add(std::move(name), Style<Fix>::of<Implementation>());
}

}  // namespace mote
