#pragma once

#include <unordered_map>
#include <vector>

#include "comm/communicator.h"
#include "system/system.h"

namespace mote {

/// The bonds of some atoms, wherever those are.
class BondGraph {
 public:
  BondGraph(const System& system, const Communicator& comm) : system_(system), comm_(comm) {}

  /// All ranks call this together, each with the atoms that it is interested in.
  void fetch(const std::vector<AtomId>& atoms);

  /// Fetches the partners of all that have been fetched.
  void widen();

  struct Partner {
    AtomId id;
    std::int64_t type;  ///< of the bond, as in a Link
  };

  /// Of a fetched atom, in the order in which it got its bonds.
  [[nodiscard]] const std::vector<Partner>& partners_of(AtomId atom) const { return partners_.at(atom); }

  [[nodiscard]] bool are_bonded(AtomId fetched, AtomId other) const {
    return std::ranges::count(partners_of(fetched), other, &Partner::id) > 0;
  }

 private:
  const System& system_;
  const Communicator& comm_;
  std::unordered_map<AtomId, std::vector<Partner>> partners_;
};

}  // namespace mote
