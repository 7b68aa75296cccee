#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "KOKKOS/buffer.h"
#include "core/lookup_log.h"
#include "core/quaternion.h"
#include "core/state.h"

namespace mote {

/// Takes a shape from where the deck has defined it to where it is: a turn about a point, then a shift.
struct RegionPose {
  bool moves = false;
  Quaternion turn = {};
  Vec3 pivot = {};
  Vec3 shift = {};

  void keep(State& state);

  [[nodiscard]] MOTE_INLINE Vec3 to_shape(const Vec3& x) const {
    return moves ? pivot + turn.rotate_back(x - shift - pivot) : x;
  }
  [[nodiscard]] MOTE_INLINE Vec3 to_box(const Vec3& x) const {
    return moves ? pivot + turn.rotate(x - pivot) + shift : x;
  }
  [[nodiscard]] MOTE_INLINE Vec3 direction_in_box(const Vec3& a) const { return moves ? turn.rotate(a) : a; }
};

/// A simple, convex shape, or the union or intersection of the two terms before it.
struct RegionTerm {
  enum class Kind { block, sphere, cylinder, plane, either, both, cone, ellipsoid };

  Kind kind = Kind::block;
  Extent bounds = {};       ///< the block, or what encloses the shape
  Vec3 centre = {};         ///< for a plane, any point on it
  Vec3 normal = {};         ///< of a plane, of length 1, pointing inside
  Vec3 half_axes = {};      ///< of an ellipsoid
  double radius = 0;        ///< for a cone, at its lower end
  double upper_radius = 0;  ///< of a cone
  int axis = 0;             ///< of a cylinder or a cone
  bool outside = false;
  RegionPose pose = {};

  void keep(State& state);

  /// Equal terms have the same text.
  [[nodiscard]] std::string text() const;

  [[nodiscard]] MOTE_INLINE bool is_shape() const { return kind != Kind::either && kind != Kind::both; }
  [[nodiscard]] MOTE_INLINE bool has_axis() const { return kind == Kind::cylinder || kind == Kind::cone; }

  /// For a point in the shape's own frame. One on the surface is inside.
  [[nodiscard]] MOTE_INLINE bool shape_holds(const Vec3& x) const {
    Vec3 offset = x - centre;
    if (kind == Kind::plane) return dot(offset, normal) >= 0;
    if (kind == Kind::sphere) return norm(offset) <= radius;
    if (kind == Kind::block) return spans(x, 0) && spans(x, 1) && spans(x, 2);
    if (kind == Kind::ellipsoid) return squared(over(offset, half_axes)) <= 1;
    offset[axis] = 0;
    return norm(offset) <= (kind == Kind::cone ? radius + slope() * (x[axis] - bounds.lo[axis]) : radius) &&
           spans(x, axis);
  }

  /// How the radius of a cone grows along its axis.
  [[nodiscard]] MOTE_INLINE double slope() const {
    return (upper_radius - radius) / (bounds.hi[axis] - bounds.lo[axis]);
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
    if (!term.is_shape()) {
      inside = term.kind == RegionTerm::Kind::either ? (stack & 3U) != 0 : (stack & 3U) == 3;
      stack >>= 2U;
    } else {
      inside = k == assumed ? assumption : term.shape_holds(term.pose.to_shape(x));
    }
    stack = stack << 1U | static_cast<unsigned>(inside != term.outside);
  }
  return (stack & 1U) != 0;
}

/// A number of a shape that a variable of the deck gives.
struct RegionVariable {
  /// Gives the present value of a v_name. All ranks ask together.
  using Reader = std::function<double(const std::string&)>;

  enum class Target { low, high, centre, normal, half_axis, radius, upper_radius, shift, angle };

  Target target = Target::low;
  int axis = 0;
  std::string name = {};  ///< with its v_
  double unit = 1;
  Vec3 turn_axis = {};  ///< of length 1, for an angle
  int term = 0;

  void keep(State& state);
  void set(RegionTerm& shape, double value) const;
};

class Region {
 public:
  /// What INF stands for.
  static constexpr double infinity = 1e20;

  Region() : terms_(1) {}

  /// It works out the bounds of a round shape, and fails if the shape cannot be.
  explicit Region(const RegionTerm& shape, std::vector<RegionVariable> variables = {});

  void keep(State& state);
  void combine(RegionTerm::Kind how, const Region& other);
  void turn_inside_out() { terms_.back().outside = !terms_.back().outside; }

  /// Whether it depends on variables. If so, the functions below only serve for its snapshots.
  [[nodiscard]] bool varies() const { return !variables_.empty(); }
  [[nodiscard]] Region snapshot(const RegionVariable::Reader& read) const;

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
  std::vector<RegionVariable> variables_;
  int depth_ = 1;  // of the stack that evaluation needs
};

class Regions {
 public:
  LookupLog lookups;
  RegionVariable::Reader variable_reader;

  void add(const std::string& id, Region region);
  void remove(const std::string& id);
  void keep(State& state);
  [[nodiscard]] bool has(const std::string& id) const { return regions_.contains(id); }
  [[nodiscard]] std::vector<std::string> names() const;

  /// As the deck has given it. This reads no variable.
  [[nodiscard]] const Region& definition(const std::string& id) const;

  // These show a region as it is now. All ranks must ask together, since that may take variables; and between
  // runs, reading those may move atoms to other rows and ranks.
  [[nodiscard]] const Region& find(const std::string& id) const;

  /// For kernels. It lasts until the region is deleted.
  [[nodiscard]] Rows<const RegionTerm> view(const std::string& id) const;

  /// Its shape as text; empty if there is no such region.
  [[nodiscard]] std::string definition_of(const std::string& id) const;

 private:
  std::map<std::string, Region> regions_;
  mutable std::map<std::string, Region> snapshots_;
  mutable std::map<std::string, Buffer<RegionTerm>> on_device_;
};

}  // namespace mote
