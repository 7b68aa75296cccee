#pragma once

#include <unordered_map>

#include "comm/directory.h"

namespace mote {

/// The connected parts of a graph of atoms, of whose edges each rank knows some. A rank joins what it knows,
/// and only the edges between the resulting pieces are sent. The number of rounds grows with the logarithm of
/// the number of pieces, however they wind through the ranks.
class Components {
 public:
  /// Each atom of the graph must be among the own ones of exactly one rank.
  explicit Components(std::span<const AtomId> own_ids);

  /// The node of any atom, which join() takes.
  int node_of(AtomId id);
  void join(int a, int b);

  /// For each own atom, the lowest ID of all that it is connected to. All ranks call this together.
  [[nodiscard]] std::vector<AtomId> labels(const Communicator& comm);

 private:
  int root_of(int node);

  std::size_t own_;
  std::unordered_map<AtomId, int> nodes_;
  std::vector<AtomId> ids_;
  std::vector<int> parents_;  // a root has the lowest ID of its tree
};

}  // namespace mote
