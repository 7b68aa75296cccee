#include "force/search_size.h"

#include <numbers>

#include "KOKKOS/cell_grid.h"
#include "collective/capacity.h"

namespace mote {

SearchSize::SearchSize(const Particles& atoms, const Box& box, const Communicator& comm)
    : comm_(comm),
      box_(box),
      atoms_(static_cast<double>(comm.sum(std::int64_t{atoms.count()}))),
      lengths_(box.lengths()) {
  if (atoms_ == 0 || (box.periodic(0) && box.periodic(1) && box.periodic(2))) return;
  const Extent extent = comm.merged(extent_of(atoms.x.view(), atoms.count()));
  for (int axis = 0; axis < 3; ++axis) {
    if (!box.periodic(axis)) lengths_[axis] = extent.hi[axis] - extent.lo[axis];
  }
}

double SearchSize::neighbors_per_atom(double range) const {
  double neighbors = atoms_ * std::numbers::pi / (box_.dimension == 3 ? 6 : 4);
  for (int axis = 0; axis < box_.dimension; ++axis) {
    neighbors *= box_.periodic(axis) ? 2 * range / lengths_[axis] : range / std::max(lengths_[axis], range);
  }
  return neighbors;
}

double SearchSize::images_per_atom(double range) const {
  double copies = 1;
  for (int axis = 0; axis < box_.dimension; ++axis) {
    if (box_.periodic(axis)) copies *= 1 + 2 * range / lengths_[axis];
  }
  return copies - 1;
}

double SearchSize::bytes(double range, double bytes_per_neighbor) const {
  constexpr double bytes_per_ghost = 100;
  return atoms_ * (images_per_atom(range) * bytes_per_ghost + neighbors_per_atom(range) * bytes_per_neighbor);
}

bool SearchSize::is_mostly_ghosts(double range) const {
  return images_per_atom(range) > 26 && neighbors_per_atom(range) > 2000;
}

// A few atoms may meet a great many images, as in a lattice sum. The limit does not depend on the machine,
// and stands for time too: a neighbour that is not stored still has to be visited.
bool SearchSize::drowns_in_images(double range, double bytes_per_neighbor) const {
  constexpr double most_bytes = 1e9;
  return neighbors_per_atom(range) > std::max(4 * atoms_, 1e4) &&
         !(bytes(range, std::max(bytes_per_neighbor, 2.0)) <= most_bytes);
}

void SearchSize::require_room(double range, double bytes_per_neighbor, std::string_view remedy) const {
  if (atoms_ == 0 || range == 0) return;
  if (drowns_in_images(range, bytes_per_neighbor)) {
    fail(
        "a range of {:g} spans so many periodic images of a box only {:g} long that each atom would have "
        "{:.2g} neighbours; shorten {}, or check the units",
        range, box_.shortest_period(), neighbors_per_atom(range), remedy);
  }
  const double needed = bytes(range, bytes_per_neighbor);
  comm_.together([&] {
    if (needed <= installed_memory() * comm_.size()) return;
    fail(
        "the pairs within a range of {:g} need at least {:.3g} GB, more than these ranks can hold; shorten "
        "{}, or use more nodes",
        range, needed * 1e-9, remedy);
  });
}

}  // namespace mote
