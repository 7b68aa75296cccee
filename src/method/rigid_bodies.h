#pragma once

#include "method/body_choice.h"
#include "method/body_forming.h"
#include "method/body_motion.h"

namespace mote {

/// Sums over all bodies, without the components that are switched off.
struct BodyKinetics {
  double twice_translation = 0;  ///< kinetic energy
  double twice_rotation = 0;
  double translational_freedoms = 0;
  double rotational_freedoms = 0;

  [[nodiscard]] double twice_energy() const { return twice_translation + twice_rotation; }
  [[nodiscard]] double freedoms() const { return translational_freedoms + rotational_freedoms; }
};

/// The bodies of one fix. They are state of their own, and are formed anew only if their atoms have been
/// changed between runs. All ranks call each function together.
class RigidBodies {
 public:
  static std::vector<Keyword> keywords();

  RigidBodies(const Identity& fix, const Arguments& arguments, const Context& context);

  /// In a rerun, whose frames may lack image flags.
  bool only_measures = false;

  /// Before a run, and before a value is read outside one.
  void bring_up_to_date();

  /// Call this in each step, since what changes the atoms within a run forms no body anew.
  void note_step();

  /// Whether the bodies have been formed since they last got forces.
  [[nodiscard]] bool are_fresh() const { return are_fresh_; }

  /// Whether they count in a temperature. As in LAMMPS, `velocity create` does not know of them before the
  /// first run, and so gives them the right temperature.
  [[nodiscard]] bool constrain_atoms() const;

  /// Makes a body of each molecule ID of a template that has just been inserted.
  void add_molecules(const NewAtoms& inserted, const Molecule& molecule, const Placement& placement);

  /// Fails if the group holds a part of a body. `reason` begins the message.
  void require_whole(GroupMask group, std::string_view reason);

  /// Carries them along if the box has been stretched since the last call.
  void follow_box(bool slows);

  // These follow the atoms first.
  [[nodiscard]] BodyTable& table();
  [[nodiscard]] BodyMotion& motion();

  [[nodiscard]] BodyMembers& members() { return members_; }
  [[nodiscard]] const BodyChoice& choice() const { return choice_; }

  [[nodiscard]] BodyKinetics kinetics(bool with_held = false);

  /// The 15 columns of fix rigid, by label.
  [[nodiscard]] Table array();

  void keep(State& state);

 private:
  [[nodiscard]] bool have_atoms_changed();
  void form_all();
  void form_new(const GivenBodies& given);
  void require_given_bodies(const GivenBodies& given);

  System& system_;
  const Communicator& comm_;
  Identity fix_;
  BodyChoice choice_;
  std::string file_;
  bool may_form_again_;
  BodyMembers members_;
  BodyTable table_;
  BodyMotion motion_;
  bool fits_saved_keys_ = true;
  bool has_run_here_ = false;  // and not only before a restart

  std::optional<std::uint64_t> atom_edits_seen_;  // none until they are formed
  std::vector<double> type_masses_;
  Box box_;  // that the centres belong to
  bool has_run_ = false;
  bool are_fresh_ = false;
  bool have_torn_flags_ = false;
};

}  // namespace mote
