#pragma once

#include "comm/communicator.h"
#include "core/box.h"
#include "system/particles.h"

namespace mote {

/// What a search for all pairs within some range takes, judged before any of it is allocated. The numbers
/// are those of an even density, which atoms that cluster only exceed.
class SearchSize {
 public:
  /// All ranks call this together.
  SearchSize(const Particles& atoms, const Box& box, const Communicator& comm);

  /// Whether there are so many periodic images of each atom that a search should not look around them too.
  [[nodiscard]] bool is_mostly_ghosts(double range) const;

  /// Fails if memory is too short, or the range spans absurdly many periodic images. `bytes_per_neighbor` is
  /// what the search stores for each neighbour of each atom; it may be 0. The remedy names what to shorten.
  /// All ranks call this together.
  void require_room(double range, double bytes_per_neighbor, std::string_view remedy) const;

 private:
  [[nodiscard]] double neighbors_per_atom(double range) const;
  [[nodiscard]] double images_per_atom(double range) const;
  [[nodiscard]] double bytes(double range, double bytes_per_neighbor) const;
  [[nodiscard]] bool drowns_in_images(double range, double bytes_per_neighbor) const;

  const Communicator& comm_;
  Box box_;
  double atoms_;
  Vec3 lengths_;  // of the box, or of the atoms' extent where it is not periodic
};

}  // namespace mote
