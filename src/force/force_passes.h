#pragma once

#include "force/survey_schedule.h"
#include "force/tally_scale.h"
#include "force/term.h"
#include "force/term_sums.h"

namespace mote {

/// Runs the terms over their lists: for the forces, for a survey of their sizes, and for energies and
/// virials.
class ForcePasses {
 public:
  ForcePasses(const TermContext& context, const TermList& terms, const ListDemand& demand)
      : system_(context.system),
        comm_(context.comm),
        faults_(context.faults),
        neighborhood_(context.neighborhood),
        timers_(context.timers),
        terms_(terms),
        demand_(demand),
        rounding_(terms.size()) {}

  /// Tells the terms by their places in the list.
  using Choice = std::function<bool(std::size_t)>;

  /// Makes the next forces independent of how the atoms came to be where they are.
  void start_afresh();
  void hasten_survey() { rounding_.schedule.hasten(); }

  void compute_forces(bool tallies);
  void preview_forces();

  /// Whether an energy will probably be asked for at this step. Tallying along with the forces is cheaper
  /// than a second pass, and the sums are the same either way.
  [[nodiscard]] bool expects_request() const;

  /// Over all ranks. The last survey only counts if it was one of these atoms and this force field.
  const Tally& tally_of(std::size_t term, bool trusts_survey);
  Rows<const AtomTally> atom_tallies(const Choice& choice) { return tally_atoms(choice, atom_tallies_); }
  void forget_tallies();

  /// Call this before a step moves the atoms. Until note_motion(), tallies are still those of the last
  /// forces.
  void hold_positions();
  void note_motion();

  void set_minimizing(bool is_minimizing);
  [[nodiscard]] bool is_minimizing() const { return is_minimizing_; }

  /// See BathMoment. It lasts until the next run.
  void set_driving_piston(bool drives_piston);

  /// Rounds the forces more finely, as is needed near a minimum.
  void set_fine(bool is_fine) { rounding_.forces.is_fine = rounding_.torques.is_fine = is_fine; }

  /// About the median of the largest force term on each atom.
  [[nodiscard]] double typical_force() const { return rounding_.forces.typical_term(); }

  void keep(State& state);

 private:
  // Both have an element for each term.
  using Tallies = std::vector<Tally>;
  using Scales = std::vector<TallyScale>;

  /// All that the rounding of the sums goes by, as the last survey found it.
  struct Rounding {
    explicit Rounding(std::size_t terms) : tallies(terms) {}

    SurveySchedule schedule;
    TermSums forces;
    TermSums torques;
    Scales tallies;
  };

  /// A field as it was at the last force pass.
  struct Held {
    Field<Vec3>* field;
    Buffer<Vec3> values;
  };

  [[nodiscard]] TermSums::Layout layout();
  [[nodiscard]] ForcePass bare_pass(Occasion occasion, bool tallies) const;
  [[nodiscard]] ForcePass tally_pass();
  [[nodiscard]] Choice adding_once(bool wanted) const;
  void run_terms(ForcePass& pass, const Choice& choice, const Scales& scales, Tallies& tallies);
  void survey(Rounding& rounding, Occasion occasion);
  Tallies add_forces(Rounding& rounding, Occasion occasion, bool tallies);
  Tallies tally(const Choice& choice, const Scales& scales);
  Rows<const AtomTally> tally_atoms(const Choice& choice, Buffer<AtomTally>& buffer);
  Tally checked_tally(std::size_t term, bool trusts_survey);
  void swap_held();

  System& system_;
  const Communicator& comm_;
  Faults& faults_;
  Neighborhood& neighborhood_;
  Timers& timers_;
  const TermList& terms_;
  const ListDemand& demand_;

  Rounding rounding_;
  bool is_minimizing_ = false;
  bool drives_piston_ = false;

  // For the present forces, as far as they are known.
  Tallies quick_tallies_;
  std::vector<std::optional<Tally>> checked_tallies_;

  std::uint64_t last_asked_ = 0;  // noise ticks, from which the next request is guessed
  std::uint64_t asking_period_ = 0;
  Buffer<AtomTally> atom_tallies_;

  std::array<Held, 2> held_{};
  Buffer<Quaternion> held_orientations_;
  std::optional<Box> held_box_;
};

}  // namespace mote
