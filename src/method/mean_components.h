#pragma once

#include "collective/group_sums.h"

namespace mote {

/// The group's mean of each component of products(i), and their sum.
template <class Products>
std::vector<double> mean_components(System& system, const Communicator& comm, GroupMask group,
                                    const Products& products) {
  const Vec3 sum =
      sum_over<3>(
          system, comm, group, KOKKOS_LAMBDA(int i, ExactSums<3>& sums) { sums.add(0, products(i)); })
          .vector(0);
  const Vec3 mean =
      sum / static_cast<double>(std::max<std::int64_t>(GroupBody(system, comm, group).count(), 1));
  return {mean.x, mean.y, mean.z, mean.x + mean.y + mean.z};
}

}  // namespace mote
