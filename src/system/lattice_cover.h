#pragma once

#include <functional>
#include <vector>

#include "system/lattice.h"
#include "system/region.h"

namespace mote {

/// The cells of a lattice that may have sites in a part of space and in a region. It leaves out the empty
/// space between the region's parts, so its size follows theirs and not that of their bounding box.
class LatticeCover {
 public:
  /// The region may be null.
  LatticeCover(const Lattice& lattice, int dimension, const Extent& space, const Region* region);

  [[nodiscard]] double cells() const;

  /// Without visiting them all.
  [[nodiscard]] double estimated_sites() const;

  /// Whether a site lies in the space and in the region.
  [[nodiscard]] bool admits(const Vec3& x) const;

  /// Visits the cells from number `begin` to before `end`, counted with z slowest, then y, then x.
  void for_each_cell(std::int64_t begin, std::int64_t end,
                     const std::function<void(const Vec3&)>& visit) const;

 private:
  void cut_away_empty_space();
  [[nodiscard]] Extent around_sites_of(const Extent& block) const;
  [[nodiscard]] double sampled_sites() const;

  const Lattice& lattice_;
  Extent space_;
  const Region* region_;
  std::vector<Extent> blocks_;  // of cells from lo to before hi; they do not overlap
  double sites_in_bounds_ = 0;
};

}  // namespace mote
