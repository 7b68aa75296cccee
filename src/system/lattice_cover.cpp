#include "system/lattice_cover.h"

#include <algorithm>
#include <random>

namespace mote {
namespace {

/// How much of a box a region holds. `some` is also the answer in doubt.
enum class Share { none, some, all };

Vec3 corner_of(const Extent& box, unsigned corner) {
  Vec3 point;
  for (int axis = 0; axis < 3; ++axis) point[axis] = ((corner >> axis & 1U) != 0 ? box.hi : box.lo)[axis];
  return point;
}

bool are_apart(const Extent& a, const Extent& b) {
  for (int axis = 0; axis < 3; ++axis) {
    if (a.hi[axis] < b.lo[axis] || b.hi[axis] < a.lo[axis]) return true;
  }
  return false;
}

// All shapes are convex.
Share share_in_shape(const RegionTerm& shape, const Extent& part_of_space) {
  Extent box;  // around that part, in the shape's frame
  for (unsigned corner = 0; corner < 8; ++corner)
    box.add(shape.pose.to_shape(corner_of(part_of_space, corner)));
  const bool is_plane = shape.kind == RegionTerm::Kind::plane;
  if (!is_plane && are_apart(shape.bounds, box)) return Share::none;
  int corners = 0;
  for (unsigned corner = 0; corner < 8; ++corner) corners += shape.shape_holds(corner_of(box, corner));
  if (corners == 8) return Share::all;
  if (corners > 0) return Share::some;
  if (is_plane) return Share::none;
  if (shape.kind != RegionTerm::Kind::sphere && shape.kind != RegionTerm::Kind::cylinder) return Share::some;

  Vec3 gap;
  for (int axis = 0; axis < 3; ++axis) {
    if (shape.kind == RegionTerm::Kind::cylinder && axis == shape.axis) continue;
    gap[axis] = shape.centre[axis] - std::clamp(shape.centre[axis], box.lo[axis], box.hi[axis]);
  }
  return norm(gap) > shape.radius ? Share::none : Share::some;
}

Share share_in(const Region& region, const Extent& box) {
  std::vector<Share> stack;
  for (const RegionTerm& term : region.terms()) {
    if (!term.is_shape()) {
      const Share second = stack.back();
      stack.pop_back();
      stack.back() = term.kind == RegionTerm::Kind::either ? std::max(stack.back(), second)
                                                           : std::min(stack.back(), second);
    } else {
      stack.push_back(share_in_shape(term, box));
    }
    Share& share = stack.back();
    if (term.outside && share != Share::some) share = share == Share::all ? Share::none : Share::all;
  }
  return stack.back();
}

double cells_in(const Extent& block) {
  const Vec3 size = block.hi - block.lo;
  return size.x * size.y * size.z;
}

double cells_in(const std::vector<Extent>& blocks) {
  double cells = 0;
  for (const Extent& block : blocks) cells += cells_in(block);
  return cells;
}

std::array<Extent, 2> halves_of(const Extent& block) {
  const Vec3 size = block.hi - block.lo;
  int axis = 0;
  while (size[axis] < largest_component(size)) ++axis;
  std::array halves{block, block};
  halves[0].hi[axis] = halves[1].lo[axis] = block.lo[axis] + std::floor(size[axis] / 2);
  return halves;
}

/// Calls visit(layer, the blocks that reach into it), in order along an axis, for the layers that have any.
template <class Visit>
void for_each_layer(const std::vector<Extent>& blocks, int axis, const Visit& visit) {
  std::vector<Extent> present;
  for (double from = -HUGE_VAL; from < HUGE_VAL;) {
    double until = HUGE_VAL;
    present.clear();
    for (const Extent& block : blocks) {
      if (block.hi[axis] <= from) continue;
      if (block.lo[axis] <= from) present.push_back(block);
      until = std::min(until, block.lo[axis] <= from ? block.hi[axis] : block.lo[axis]);
    }
    const auto layers = present.empty() ? 0 : static_cast<std::int64_t>(until - from);
    for (std::int64_t k = 0; k < layers; ++k) visit(from + static_cast<double>(k), present);
    from = until;
  }
}

}  // namespace

LatticeCover::LatticeCover(const Lattice& lattice, int dimension, const Extent& space, const Region* region)
    : lattice_(lattice), space_(space), region_(region) {
  Extent searched = space;
  for (int axis = 0; axis < 3 && region; ++axis) {
    searched.lo[axis] = std::max(searched.lo[axis], region->bounds().lo[axis]);
    searched.hi[axis] = std::min(searched.hi[axis], region->bounds().hi[axis]);
  }
  const Extent coordinates = lattice.coordinates_over(searched);
  Extent block{{0, 0, 0}, {1, 1, 1}};
  sites_in_bounds_ = static_cast<double>(lattice.basis().size());
  for (int axis = 0; axis < dimension; ++axis) {
    if (searched.lo[axis] > searched.hi[axis]) return;
    block.lo[axis] = std::floor(coordinates.lo[axis]) - 1;
    block.hi[axis] = std::floor(coordinates.hi[axis]) + 2;
    sites_in_bounds_ *= std::max(block.hi[axis] - block.lo[axis] - 3, 1.0);
  }
  blocks_ = {block};
  if (region) cut_away_empty_space();
}

void LatticeCover::cut_away_empty_space() {
  constexpr double cells_worth_no_more_cuts = 1e5;
  constexpr double cells_worth_no_cut = 64;
  constexpr int most_rounds = 200;
  const std::size_t most_blocks = 30'000 + 8 * region_->terms().size();
  std::vector<Extent> doubtful = std::exchange(blocks_, {});
  for (int round = 0; round < most_rounds && cells_in(doubtful) > cells_worth_no_more_cuts &&
                      doubtful.size() + blocks_.size() < most_blocks;
       ++round) {
    for (const Extent& block : std::exchange(doubtful, {})) {
      for (const Extent& half : halves_of(block)) {
        const Extent box = around_sites_of(half);
        const Share share = are_apart(box, space_) ? Share::none : share_in(*region_, box);
        if (share == Share::none) continue;
        (share == Share::all || cells_in(half) <= cells_worth_no_cut ? blocks_ : doubtful).push_back(half);
      }
    }
  }
  blocks_.insert(blocks_.end(), doubtful.begin(), doubtful.end());
  std::ranges::stable_sort(blocks_, {}, [](const Extent& block) { return block.lo.x; });
}

Extent LatticeCover::around_sites_of(const Extent& block) const {
  Extent basis;
  for (const Vec3& site : lattice_.basis()) basis.add(site);
  // The margin covers rounding.
  const double margin = 1e-12 * (1 + largest_component(block.lo) + largest_component(block.hi));
  const Extent coordinates{block.lo + basis.lo - Vec3{margin, margin, margin},
                           block.hi + basis.hi - Vec3{1 - margin, 1 - margin, 1 - margin}};
  Extent box;
  for (unsigned corner = 0; corner < 8; ++corner) box.add(lattice_.position(corner_of(coordinates, corner)));
  return box;
}

double LatticeCover::cells() const { return cells_in(blocks_); }

double LatticeCover::estimated_sites() const {
  if (blocks_.empty()) return 0;
  return region_ ? std::min(sites_in_bounds_, sampled_sites()) : sites_in_bounds_;
}

double LatticeCover::sampled_sites() const {
  const auto samples = static_cast<int>(1 + 1000 / blocks_.size());
  std::minstd_rand random;  // unseeded, since all ranks must agree
  double sites = 0;
  for (const Extent& block : blocks_) {
    int found = 0;
    for (int sample = 0; sample < samples; ++sample) {
      Vec3 cell = block.lo;
      for (int axis = 0; axis < 3; ++axis) {
        cell[axis] += std::floor(0x1p-31 * static_cast<double>(random()) * (block.hi - block.lo)[axis]);
      }
      for (const Vec3& site : lattice_.basis()) found += admits(lattice_.position(cell + site));
    }
    sites += cells_in(block) * found / samples;
  }
  return sites;
}

bool LatticeCover::admits(const Vec3& x) const {
  return x.x >= space_.lo.x && x.x < space_.hi.x && x.y >= space_.lo.y && x.y < space_.hi.y &&
         x.z >= space_.lo.z && x.z < space_.hi.z && (!region_ || region_->holds(x));
}

void LatticeCover::for_each_cell(std::int64_t begin, std::int64_t end,
                                 const std::function<void(const Vec3&)>& visit) const {
  std::int64_t passed = 0;
  for_each_layer(blocks_, 2, [&](double z, const std::vector<Extent>& in_layer) {
    if (passed >= end) return;
    for_each_layer(in_layer, 1, [&](double y, const std::vector<Extent>& in_row) {
      for (const Extent& block : in_row) {
        const auto length = static_cast<std::int64_t>(block.hi.x - block.lo.x);
        for (std::int64_t k = std::max<std::int64_t>(begin - passed, 0); k < std::min(length, end - passed);
             ++k) {
          visit({block.lo.x + static_cast<double>(k), y, z});
        }
        passed += length;
      }
    });
  });
}

}  // namespace mote
