#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "KOKKOS/buffer.h"
#include "core/lookup_log.h"
#include "core/state.h"

namespace mote {

/// A simple shape, or the union or intersection of the two terms before it.
struct RegionTerm {
  enum class Kind { block, sphere, cylinder, plane, either, both };

  Kind kind = Kind::block;
  Extent bounds = {};  ///< the block, or what encloses the shape
  Vec3 centre = {};    ///< for a plane, any point on it
  Vec3 normal = {};    ///< of a plane, of length 1, pointing inside
  double radius = 0;
  int axis = 0;  ///< of a cylinder
  bool outside = false;

  void keep(State& state);

  /// A point on the surface is inside.
  [[nodiscard]] MOTE_INLINE bool shape_holds(const Vec3& x) const {
    Vec3 offset = x - centre;
    if (kind == Kind::plane) return dot(offset, normal) >= 0;
    if (kind == Kind::sphere) return norm(offset) <= radius;
    if (kind == Kind::block) return spans(x, 0) && spans(x, 1) && spans(x, 2);
    offset[axis] = 0;
    return norm(offset) <= radius && spans(x, axis);
  }

  [[nodiscard]] MOTE_INLINE bool spans(const Vec3& x, int along) const {
    return x[along] >= bounds.lo[along] && x[along] <= bounds.hi[along];
  }
};

/// Evaluates terms in postfix order. They are plain data, so a kernel can do this too.
/// The shape with the index `assumed`, if any, is taken to hold x or not as `assumption` says.
MOTE_INLINE bool region_holds(const RegionTerm* terms, int count, const Vec3& x, int assumed = -1,
                              bool assumption = false) {
  std::uint64_t stack = 0;  // one bit an operand
  for (int k = 0; k < count; ++k) {
    const RegionTerm& term = terms[k];
    bool inside = false;
    if (term.kind == RegionTerm::Kind::either || term.kind == RegionTerm::Kind::both) {
      inside = term.kind == RegionTerm::Kind::either ? (stack & 3U) != 0 : (stack & 3U) == 3;
      stack >>= 2U;
    } else {
      inside = k == assumed ? assumption : term.shape_holds(x);
    }
    stack = stack << 1U | static_cast<unsigned>(inside != term.outside);
  }
  return (stack & 1U) != 0;
}

class Region {
 public:
  /// What INF stands for.
  static constexpr double infinity = 1e20;

  explicit Region(const RegionTerm& shape = {}) : terms_{shape} {}
  void keep(State& state);
  void combine(RegionTerm::Kind how, const Region& other);
  void turn_inside_out() { terms_.back().outside = !terms_.back().outside; }

  [[nodiscard]] bool holds(const Vec3& x) const {
    return region_holds(terms_.data(), static_cast<int>(terms_.size()), x);
  }
  [[nodiscard]] std::span<const RegionTerm> terms() const { return terms_; }

  /// A box around the region; it is infinite where the region is.
  [[nodiscard]] Extent bounds() const;

  /// That of its shape, whichever side counts. Where the shape has no end, `box` gives it one.
  [[nodiscard]] Vec3 centre(const Extent& box) const;

 private:
  std::vector<RegionTerm> terms_;
  int depth_ = 1;  // of the stack that evaluation needs
};

class Regions {
 public:
  LookupLog lookups;

  void add(const std::string& id, Region region);
  void remove(const std::string& id);
  void keep(State& state);
  [[nodiscard]] bool has(const std::string& id) const { return regions_.contains(id); }
  [[nodiscard]] const Region& find(const std::string& id) const;
  [[nodiscard]] std::vector<std::string> names() const;

  /// For kernels. It lasts until the region is deleted.
  [[nodiscard]] Rows<const RegionTerm> view(const std::string& id) const;

  /// Its shape as text; empty if there is no such region.
  [[nodiscard]] std::string definition_of(const std::string& id) const;

 private:
  std::map<std::string, Region> regions_;
  std::map<std::string, Buffer<RegionTerm>> on_device_;
};

}  // namespace mote
