#pragma once

#include "core/noise.h"
#include "modify/context.h"

namespace mote {

/// Two bonds, a1-a2 and b1-b2, that may become a1-b2 and b1-a2.
struct BondSwap {
  std::array<AtomId, 4> atoms;  ///< a1, a2, b1, b2
  std::array<int, 2> types;     ///< which stay with a1 and b1
  std::array<double, 2> order;  ///< random

  /// The links that go and those that come.
  struct Change {
    std::vector<Link<2>> old_bonds;
    std::vector<Link<2>> new_bonds;
    std::vector<Link<3>> old_angles;
    std::vector<Link<3>> new_angles;
  };
};

/// Which swaps are open.
struct SwapRules {
  GroupMask group;
  double fraction;  ///< of the atoms, which are considered as a1
  double cutoff;    ///< for all four bonds
};

/// At most `count` swaps, at random and with different a1, on all ranks.
std::vector<BondSwap> propose_swaps(const Context& context, const SwapRules& rules, const Noise& noise,
                                    std::size_t count);

/// On all ranks, for each swap: what it would change, and by how much that raises the energy.
std::vector<std::pair<BondSwap::Change, double>> weigh_swaps(const Context& context,
                                                             const std::vector<BondSwap>& swaps);

}  // namespace mote
