#pragma once

#include "modify/definition.h"
#include "system/particles.h"

namespace mote {

struct Remembered {
  using Number = double;

  std::array<double, 3> components;
  double is_set;

  MOTE_INLINE static Remembered of(const Vec3& a) { return {{a.x, a.y, a.z}, 1}; }
  [[nodiscard]] MOTE_INLINE Vec3 vector() const { return {components[0], components[1], components[2]}; }
  [[nodiscard]] MOTE_INLINE Vec3 vector_or(const Vec3& present) const {
    return is_set != 0 ? vector() : present;
  }
};

/// A vector that each atom keeps from the time when a fix or compute first saw it, such as its position then.
class RememberedVectors {
 public:
  RememberedVectors(Particles& atoms, const Identity& owner, std::string_view what)
      : atoms_(atoms), field_(atoms, owner.field_name(fmt::format("first {}", what))) {}

  /// This follows the owner in a field's name, and tells replicate that copies of the atoms would be wrong.
  static constexpr std::string_view mark = ": first ";

  /// Gives vectors[i] to each atom that has none yet.
  template <class Vectors>
  void complete_with(const Vectors& vectors) {
    const Rows<Remembered> kept = view();
    for_each(
        "remember", atoms_.count(), KOKKOS_LAMBDA(int i) {
          if (kept[i].is_set == 0) kept[i] = Remembered::of(vectors[i]);
        });
  }

  [[nodiscard]] Rows<Remembered> view() const { return field_->view(); }
  [[nodiscard]] auto read() const { return field_->read(); }

 private:
  const Particles& atoms_;
  ScopedField<Remembered> field_;
};

}  // namespace mote
