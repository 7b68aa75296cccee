#pragma once

#include <set>

#include "core/log.h"
#include "force/contribution.h"
#include "comm/fault.h"
#include "force/force_styles.h"
#include "force/long_bonds.h"
#include "force/long_range.h"
#include "force/neighborhood.h"
#include "force/pair_friction.h"
#include "force/survey_schedule.h"
#include "force/tally_scale.h"
#include "force/term_sums.h"

namespace mote {

/// Pair, bond, angle and long-range forces.
class ForceField {
 public:
  enum Part { pair_part, bond_part, angle_part, kspace_part, part_count };

  ForceField(System& system, const Communicator& comm, Log& log, Neighborhood& neighborhood, Faults& faults,
             Timers& timers)
      : long_range(system, comm, log),
        system_(system),
        comm_(comm),
        log_(log),
        neighborhood_(neighborhood),
        faults_(faults),
        timers_(timers),
        long_bonds_(system, comm, log, faults) {}

  Chosen<PairStyle> pair;
  Chosen<BondedStyle<2>> bond;
  Chosen<BondedStyle<3>> angle;
  LongRange long_range;
  SpecialWeights special_weights;
  double dielectric = 1;

  /// The deck's choice, which goes before that of a restart file.
  std::optional<Precision> chosen_precision;
  [[nodiscard]] Precision precision() const { return chosen_precision.value_or(restored_precision_); }

  /// Whether pair potentials are now evaluated in floats where they can be.
  [[nodiscard]] bool is_mixed() const { return precision() == Precision::mixed && !is_minimizing_; }

  /// A minimizer compares energies to their last digits and meets close overlaps, so it gets doubles.
  void set_minimizing(bool is_minimizing);

  template <int size>
  [[nodiscard]] Chosen<BondedStyle<size>>& bonded() {
    if constexpr (size == 2) {
      return bond;
    } else {
      return angle;
    }
  }

  /// Takes in what the deck has changed, puts the positions on their grid and builds the lists. Returns
  /// whether the atoms and the force field are as the last run left them.
  bool set_up_run();

  /// The same in the middle of a run that a checkpoint holds.
  void resume_run();

  [[nodiscard]] bool is_as_last_run_left_it();

  /// Makes the next forces independent of how the atoms came to be where they are.
  void start_afresh();

  void end_run();

  void keep(State& state);

  /// Sets the forces and torques of the owned atoms. A broken bond is noted as a fault.
  void compute_forces();

  /// The same without friction and noise, and with the energy.
  void compute_conservative_forces();

  /// Between runs: the forces that a run would start from. It changes nothing else.
  void preview_forces();

  /// Call this before a step moves the atoms. Until note_motion(), energies and virials are still those of the
  /// last forces.
  void hold_positions();
  void note_motion();

  // The ranks agree on this when they meet in a step.
  [[nodiscard]] LongBonds::Finding take_long_bonds() { return long_bonds_.take_finding(); }
  void follow_long_bonds(LongBonds::Finding worst);

  /// Rounds the forces more finely, as is needed near a minimum.
  void set_fine(bool is_fine) { rounding_.forces.is_fine = rounding_.torques.is_fine = is_fine; }

  /// About the median of the largest force term on each atom.
  [[nodiscard]] double typical_force() const { return rounding_.forces.typical_term(); }

  /// The grid of ranks that the deck has asked for; 0 along a free axis.
  [[nodiscard]] const Int3& processors() const { return neighborhood_.settings.processors; }

  /// The pair style as a thermostat.
  PairBath bath();

  /// For the present positions, at any time: if the last force pass did not tally, this makes one that does.
  /// The pair part includes the tail correction.
  Contribution contribution(Part part);
  double tail_energy();

  using Parts = std::array<bool, part_count>;

  /// Each owned atom's share of those parts, without the tail. It lasts until the next call.
  Rows<const AtomTally> atom_tallies(const Parts& parts);

  /// Takes in coefficients or charges that a fix has changed within a run, and perhaps by much.
  void refresh_coefficients(bool have_dropped);

  /// Makes System::topology.specials follow the deck's changes, without moving any atom.
  void update_specials();
  [[nodiscard]] const std::vector<Exclusion>& exclusions() const { return neighborhood_.settings.exclusions; }

  /// The pair cutoff as the deck gave it; 0 without a pair style.
  double nominal_cutoff();

  /// 0 if no pairs interact.
  [[nodiscard]] double cutoff() const { return demand_.cutoff; }
  double longest_bond();

 private:
  /// What a run went by. The next goes by the same if the fingerprint still fits, though atoms have moved.
  struct Settled {
    std::uint64_t fingerprint = 0;
    std::vector<double> atoms_by_type;
    std::optional<EwaldParameters> ewald;

    void keep(State& state);
  };

  /// All that the rounding of the sums goes by, as the last survey found it.
  struct Rounding {
    SurveySchedule schedule;
    TermSums forces;
    TermSums torques;
    std::array<TallyScale, part_count> tallies;

    void keep(State& state);
  };

  /// A field as it was at the last force pass.
  struct Held {
    Field<Vec3>* field;
    Buffer<Vec3> values;
  };

  void settle();
  void keep_definition(State& state);
  void keep_precision(State& state);
  [[nodiscard]] std::uint64_t fingerprint();
  void prepare_coefficients();
  void survey_charges(const std::optional<EwaldParameters>& parameters);
  void prepare_styles();
  void warn_of_doubles();
  void prepare_bonded();
  void put_on_grid();
  void catch_up();
  void provide_friction(bool is_needed);

  // These are in force_passes.cpp.
  using Tallies = std::array<Tally, part_count>;
  using Scales = std::array<TallyScale, part_count>;
  [[nodiscard]] TermSums::Layout layout();
  [[nodiscard]] ForcePass bare_pass(bool tallies);
  [[nodiscard]] ForcePass tally_pass();
  Tallies add_forces(ForcePass pass, const Parts& parts, const Scales& scales, LongBonds::Policy policy);
  void survey(Rounding& rounding, LongBonds::Policy policy);
  Tallies add_all_forces(Rounding& rounding, bool tallies, LongBonds::Policy policy);
  void compute_forces(bool is_thermal, bool tallies);
  Tallies tally(const Parts& parts, const Scales& scales);
  const Tally& tally_of(Part part);
  void swap_held();
  void require_finite(double energy);

  System& system_;
  const Communicator& comm_;
  Log& log_;
  Neighborhood& neighborhood_;
  Faults& faults_;
  Timers& timers_;

  // The values of System::edits at which these were last done.
  std::optional<std::uint64_t> prepared_at_;
  std::optional<std::uint64_t> snapped_at_;

  std::optional<std::pair<std::uint64_t, SpecialWeights>> specials_found_for_;  // with System::atom_edits

  std::optional<Settled> settled_;
  bool is_as_settled_ = false;
  bool is_adapted_ = false;
  bool is_minimizing_ = false;
  Precision restored_precision_ = Precision::full;
  std::set<std::string> precision_warnings_;

  ListDemand demand_;
  std::optional<PairFriction> friction_;
  LongBonds long_bonds_;
  Rounding rounding_;
  TailCorrection tail_;
  std::vector<double> atoms_by_type_;

  std::optional<Tallies> tallies_;
  Scales scales_of_tallies_;
  std::array<Held, 2> held_{};
  std::optional<Box> held_box_;
  bool has_warned_of_energy_ = false;
  std::uint64_t last_asked_ = 0;  // noise ticks, from which the next request is guessed
  std::uint64_t asking_period_ = 0;

  Buffer<AtomTally> atom_tallies_;
};

}  // namespace mote
