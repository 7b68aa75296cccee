#pragma once

#include "force/force_passes.h"

namespace mote {

/// The interactions between the atoms, as a list of terms. It knows none of them by name.
///
/// After any command that does more than read, its set-up is done again when next needed; and an energy is
/// tallied again, when next asked for, after a set-up or after the atoms have moved.
class ForceField {
 public:
  ForceField(System& system, const Communicator& comm, Log& log, Neighborhood& neighborhood, Faults& faults,
             Timers& timers);

  [[nodiscard]] const TermList& terms() const { return terms_; }

  template <class Term>
  [[nodiscard]] Term& term(std::string_view name) const {
    return dynamic_cast<Term&>(*terms_[terms_.index_of(name)].term);
  }

  /// How far the set-up has come.
  enum class Stage {
    stale,
    coefficients,
    lists,  ///< building them may move atoms to other rows and ranks
    run     ///< only this puts the positions on their grid, since reading a value must not change them
  };

  /// Up to the lists, for a reader between runs.
  void catch_up(Stage wanted = Stage::lists);

  /// Returns whether the atoms and the force field are as the last run left them.
  bool set_up_run();

  /// The same in the middle of a run that a checkpoint holds.
  void resume_run();

  [[nodiscard]] bool is_as_last_run_left_it();
  void end_run();

  /// Takes in coefficients or charges that a fix has changed within a run, and perhaps by much.
  void refresh_coefficients(bool have_jumped);

  /// What a fix has changed within a run.
  enum class Edit { links, atoms };

  /// Call this at Hook::pre_force. It builds the lists anew, which may move atoms to other rows and ranks.
  void follow_edit(Edit edit);

  /// Sets the forces and torques of the owned atoms. A broken bond is noted as a fault.
  void compute_forces();

  /// The same without friction and noise, and with the energy.
  void compute_conservative_forces();

  /// Between runs: the forces that a run would start from. It changes nothing else.
  void preview_forces();

  /// Of the term with that name. If the last force pass did not tally, this makes one that does.
  Contribution contribution(std::string_view name);

  /// Each owned atom's share of those terms, without their corrections. It lasts until the next call.
  Rows<const AtomTally> atom_tallies(Words names);

  /// Of all terms together.
  [[nodiscard]] PairBath bath() const;

  /// For a fix that needs the ghosts.
  [[nodiscard]] Neighborhood& neighborhood() const { return neighborhood_; }

  /// For the step loops.
  [[nodiscard]] ForcePasses& passes() { return passes_; }

  /// 0 if no pairs interact.
  [[nodiscard]] double cutoff() const { return demand_.cutoff; }
  [[nodiscard]] const NeighborSettings& list_settings() const { return neighborhood_.settings; }

  void keep(State& state);

 private:
  [[nodiscard]] Stage stage() const { return edits_seen_ == system_.edits ? stage_ : Stage::stale; }
  void choose(bool as_in_last_run);
  [[nodiscard]] unsigned kinds_with_links() const;  // a bit for each
  void prepare();
  void set_up_terms();
  void put_on_grid();
  void compute_forces(bool is_thermal, bool tallies);
  void require_finite(double energy);

  [[nodiscard]] std::uint64_t fingerprint();
  void note_last_run();

  System& system_;
  const Communicator& comm_;
  Log& log_;
  Neighborhood& neighborhood_;
  TermList terms_;
  ListDemand demand_;
  unsigned prepared_kinds_ = 0;
  ForcePasses passes_;

  Stage stage_ = Stage::stale;
  std::uint64_t edits_seen_ = 0;

  Sections last_run_;  // its fingerprint, and the terms' choices
  bool follows_last_run_ = false;
  bool is_adapted_ = false;
  bool has_warned_of_energy_ = false;
};

}  // namespace mote
