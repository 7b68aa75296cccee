#pragma once

#include "KOKKOS/buffer.h"
#include "core/vec3.h"

namespace mote {

/// Finds the owned and ghost copies of an atom by its ID: a chained hash table, sized by what this rank
/// holds.
struct IdLookup {
  Rows<const AtomId> id;
  Rows<const Vec3> x;
  Rows<int> head;  ///< index + 1, or 0
  Rows<int> next;
  int bits = 0;

  /// Consecutive IDs never collide, and strided ones are scattered.
  [[nodiscard]] MOTE_INLINE int bucket(AtomId wanted) const {
    const auto key = static_cast<std::uint64_t>(wanted);
    return static_cast<int>((key + ((key >> bits) * 0x9E3779B97F4A7C15U >> 32U)) & ((1U << bits) - 1));
  }

  template <class Visit>
  MOTE_INLINE void for_each_copy(AtomId wanted, const Visit& visit) const {
    for (int j = head[bucket(wanted)] - 1; j >= 0; j = next[j] - 1) {
      if (id[j] == wanted) visit(j);
    }
  }

  /// The copy nearest to atom `near`, or -1.
  [[nodiscard]] MOTE_INLINE int closest(AtomId wanted, int near) const {
    int best = -1;
    for (int j = head[bucket(wanted)] - 1; j >= 0; j = next[j] - 1) {
      if (id[j] == wanted && (best < 0 || squared(x[j] - x[near]) < squared(x[best] - x[near]))) best = j;
    }
    return best;
  }
};

class IdMap {
 public:
  void build(const Rows<const AtomId>& id, const Rows<const Vec3>& x, int count);
  [[nodiscard]] const IdLookup& lookup() const { return lookup_; }

 private:
  IdLookup lookup_;
  Buffer<int> head_;
  Buffer<int> next_;
};

}  // namespace mote
