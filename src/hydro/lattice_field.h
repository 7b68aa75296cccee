#pragma once

#include "system/place_formula.h"

namespace mote {

/// Three formulas in the deck's units, as a vector in the lattice's units and coordinates.
class LatticeField {
 public:
  struct Kernel {
    std::array<PlaceFormula::Kernel, 3> components;
    Vec3 corner;
    double spacing;
    double unit;

    MOTE_INLINE Vec3 operator()(const Vec3& coordinates) const {
      const Vec3 place = corner + spacing * (coordinates + Vec3{0.5, 0.5, 0.5});
      return Vec3{components[0](place), components[1](place), components[2](place)} / unit;
    }
  };

  /// The result lasts until the next call.
  Kernel load(const PlaceVector& formulas, const Vec3& corner, double spacing, double unit) {
    return {{formulas_[0].load(formulas[0]), formulas_[1].load(formulas[1]), formulas_[2].load(formulas[2])},
            corner,
            spacing,
            unit};
  }

 private:
  std::array<PlaceFormula::OnDevice, 3> formulas_;
};

/// The square of the longest of some vectors; infinite if one is not finite.
struct LongestVector {
  double length2 = 0;

  MOTE_INLINE void add(const Vec3& vector) { merge({squared(vector) >= 0 ? squared(vector) : HUGE_VAL}); }
  MOTE_INLINE void merge(const LongestVector& other) { length2 = ::fmax(length2, other.length2); }
};

}  // namespace mote
