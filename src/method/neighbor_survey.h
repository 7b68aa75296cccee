#pragma once

#include "force/pair_search.h"
#include "modify/compute.h"

namespace mote {

/// The pairs among the atoms of some groups that are closer than a range, for a compute. Its rows are those
/// of a PairSearch: copies of the atoms on whichever rank, and then their ghosts. All ranks use it together.
class NeighborSurvey {
 public:
  /// Of the pairs that special_bonds removes. As in LAMMPS, lists keep them only for an Ewald sum or
  /// coul/dsf.
  enum class Bonded { as_listed, all };

  NeighborSurvey(System& system, const Communicator& comm, ForceField& forces, GroupMask groups, double range,
                 Bonded bonded = Bonded::as_listed);

  struct Pair {
    int i;  ///< never a ghost
    int j;
  };

  /// If each comes once, i has the lower ID.
  enum class Listing { each_once, both_ways };

  /// Hands over this rank's pairs in at least one batch, so that they need little memory. Those of one i
  /// stand together.
  void for_each_batch(Listing listing, const std::function<void(const Buffer<Pair>&)>& visit) const;

  /// For kernels. It also visits the pairs at exactly the range.
  [[nodiscard]] const NearbyPairs& near() const { return near_; }

  [[nodiscard]] int owned() const { return near_.owned; }
  [[nodiscard]] const std::vector<AtomId>& ids() const { return ids_; }

  /// One of the views in near().
  template <class T>
  [[nodiscard]] HostAccess<const T> read(const Rows<const T>& rows) const {
    return {rows.data(), ids_.size()};
  }

  /// From `width` values for each of the system's owned atoms to those for each row here.
  [[nodiscard]] std::vector<double> fetch(std::span<const double> of_atoms, int width) const;

  /// From results for the owned rows here to the system's atoms. Those without a copy get 0.
  void give_back(const Table& results, AtomTable& table) const;

 private:
  const System& system_;
  const Communicator& comm_;
  PairSearch search_;
  NearbyPairs near_;
  std::vector<AtomId> ids_;
};

}  // namespace mote
