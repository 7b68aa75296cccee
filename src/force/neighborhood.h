#pragma once

#include <optional>
#include <vector>

#include "KOKKOS/pair_lists.h"
#include "comm/halo.h"
#include "comm/migration.h"
#include "core/timers.h"
#include "force/link_list.h"
#include "system/system.h"

namespace mote {

inline void swap_vectors(const Rows<Vec3>& a, const Rows<Vec3>& b, int count) {
  for_each(
      "swap vectors", count, KOKKOS_LAMBDA(int i) {
        const Vec3 first = a[i];
        a[i] = b[i];
        b[i] = first;
      });
}

/// What the deck says about lists. Only `check` and the exclusions can change a result.
struct NeighborSettings {
  std::optional<double> skin;  ///< the unit system's by default
  bool check = true;
  bool once = false;
  int every = 1;
  int delay = 0;
  std::vector<Exclusion> exclusions;
  Driver driver = on_host ? Driver::half : Driver::full;
  Int3 processors;  ///< 0 for a free axis
};

/// What the forces need to be listed.
struct ListDemand {
  double cutoff = 0;  ///< 0 for no pair lists
  SpecialWeights weights;
  PairNeeds needs;
  std::vector<LinkList*> links;
};

/// Keeps track of who is near whom: which rank owns an atom, its ghosts, and the lists of pairs and links.
class Neighborhood {
 public:
  Neighborhood(System& system, const Communicator& comm, Timers& timers)
      : system_(system), comm_(comm), timers_(timers), halo_(comm) {}

  /// These take effect at the next set_up().
  NeighborSettings settings;

  /// Builds everything anew. The specials must be up to date.
  void set_up(const ListDemand& demand);

  /// For a checkpoint, which also needs the field that the next function adds.
  void keep(State& state);
  [[nodiscard]] std::unique_ptr<ScopedField<Vec3>> positions_at_build();

  /// Builds the lists that the checkpointed run had, so that later ones fall on the same steps as they would
  /// have.
  void resume(const ListDemand& demand);

  /// Whether an atom of this rank has moved so far that a pair could be missing from the lists.
  [[nodiscard]] bool is_outdated() const;

  /// Follows the atoms after a step. `outdated` is that of any rank.
  void update(bool outdated);

  /// The same, but whatever the deck says, it rebuilds just if they are outdated.
  void follow(bool outdated);

  void rebuild();

  /// After a fix has changed atoms or links. The specials must be up to date.
  void follow_edit(const ListDemand& demand);

  void end_run();

  [[nodiscard]] Halo& halo() { return halo_; }

  /// Only while some links have forces.
  [[nodiscard]] const IdLookup& id_lookup() const { return id_map_.lookup(); }
  [[nodiscard]] const PairLists& pairs() const { return pairs_; }

  struct Report {
    Int3 grid;
    double skin = 0;
    double list_range = 0;
    double ghost_range = 0;
    double longest_bond = 0;
    std::int64_t builds = 0;            ///< since set_up()
    std::int64_t dangerous_builds = 0;  ///< late ones, under `check no`
    bool missed_pairs = false;
  };
  [[nodiscard]] const Report& report() const { return report_; }

  /// Atoms are sorted into layers, so a typical atom's neighbours are at most this many rows further on.
  [[nodiscard]] int row_reach() const { return row_reach_; }

 private:
  /// Fails if the lists would be too large.
  void choose_skin_and_driver();
  void rebuild_late();
  void choose_weighted_levels();
  void sort_atoms();
  void build_ghosts_and_links();
  void build_ghosts();
  void build_pairs();
  [[nodiscard]] PairFilter pair_filter();
  [[nodiscard]] bool has_links() const { return !demand_.links.empty(); }

  System& system_;
  const Communicator& comm_;
  Timers& timers_;

  NeighborSettings active_;
  ListDemand demand_;
  Report report_;
  unsigned weighted_levels_ = 0;
  bool ids_fit_32_bits_ = true;
  double link_range_ = 0;
  std::int64_t steps_since_build_ = 0;
  bool used_while_outdated_ = false;

  Decomposition decomposition_;
  Migration migration_;
  Halo halo_;
  CellGrid cell_grid_;
  int row_reach_ = 0;
  IdMap id_map_;
  PairLists pairs_;
  Box box_at_build_;
  Buffer<Vec3> x_at_build_;
  Buffer<Exclusion> exclusions_;
};

}  // namespace mote
