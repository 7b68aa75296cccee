#pragma once

#include "core/log.h"
#include "run/fault.h"
#include "run/force_styles.h"
#include "run/neighborhood.h"

namespace mote {

/// A force style under the name the deck chose it by; empty for `none`.
template <class Interface>
struct Chosen {
  std::string name = "none";
  std::unique_ptr<Interface> style;
};

/// The energy and virial of one kind of interaction, over all ranks.
struct Contribution {
  double energy = 0;
  std::array<double, 6> virial{};  ///< xx, yy, zz, xy, xz, yz

  Contribution& operator+=(const Contribution& other) {
    energy += other.energy;
    for (int k = 0; k < 6; ++k) virial[k] += other.virial[k];
    return *this;
  }
};

/// Pair, bond and angle forces.
class ForceField {
 public:
  enum Part { pair_part, bond_part, angle_part, part_count };

  ForceField(System& system, const Communicator& comm, Log& log, Neighborhood& neighborhood, Faults& faults,
             Timers& timers)
      : system_(system),
        comm_(comm),
        log_(log),
        neighborhood_(neighborhood),
        faults_(faults),
        timers_(timers) {}

  Chosen<PairStyle> pair;
  Chosen<BondedStyle<2>> bond;
  Chosen<BondedStyle<3>> angle;
  SpecialWeights special_weights;

  template <int size>
  [[nodiscard]] Chosen<BondedStyle<size>>& bonded() {
    if constexpr (size == 2) {
      return bond;
    } else {
      return angle;
    }
  }

  /// Takes in what the deck has changed, puts the positions on their grid and builds the lists.
  void set_up_run();

  /// Sets the forces of the owned atoms. A broken bond is noted as a fault.
  void compute_forces();

  /// For the present positions, at any time: if the last force pass did not tally, this makes one that does.
  /// The pair part includes the tail correction.
  Contribution contribution(Part part);
  double tail_energy();

  /// The longer of the pair cutoff and the bonds; 0 if atoms do not interact.
  [[nodiscard]] double range() const { return range_; }

 private:
  void prepare_styles();
  void choose_quanta();
  void tally_if_needed();
  void run_pass(const Rows<Vec3>& f, bool tallies);
  void note_broken_bonds();

  System& system_;
  const Communicator& comm_;
  Log& log_;
  Neighborhood& neighborhood_;
  Faults& faults_;
  Timers& timers_;

  // The values of System::edits at which these were last done.
  std::optional<std::uint64_t> prepared_at_;
  std::optional<std::uint64_t> snapped_at_;

  ListDemand demand_;
  double range_ = 0;
  Quantum force_quantum_;
  Quantum energy_quantum_;
  TailCorrection tail_;

  std::optional<std::array<Tally, part_count>> tallies_;
  std::uint64_t last_asked_ = 0;  // noise ticks, from which the next request is guessed
  std::uint64_t asking_period_ = 0;

  Buffer<Vec3> thread_forces_;
  Buffer<Vec3> discarded_forces_;
};

}  // namespace mote
