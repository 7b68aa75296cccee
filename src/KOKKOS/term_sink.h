// How a kernel adds forces or torques to atoms, so that the sums do not depend on the order of their terms.
#pragma once

#include <mutex>
#include <optional>

#include "KOKKOS/buffer.h"
#include "KOKKOS/simd.h"
#include "KOKKOS/triple.h"
#include "core/binned_sums.h"
#include "core/quantum.h"

namespace mote {

/// What a survey finds out about the terms on one atom.
struct TermCensus {
  int exponent = 0;  ///< the biased one of the largest square; 0 if there is none
  int terms = 0;

  MOTE_INLINE void add(double size2) {
    const int counts = size2 > 0 ? 1 : 0;
    merge({counts * biased_exponent(size2), counts});
  }
  MOTE_INLINE void merge(const TermCensus& other) {
    exponent = larger(exponent, other.exponent);
    terms += other.terms;
  }
};

/// The sums of the terms that are too large for the quantum. A host keeps them only for the atoms that have
/// any.
class LargeTerms {
 public:
  struct OfRow {
    int row;
    BinnedSums<3> sums;
  };

  /// Starts a pass.
  void clear(std::size_t rows);

  /// Ends it.
  void add_to(const Rows<Vec3>& totals, int owned);

#if defined(MOTE_ON_HOST)
  using Handle = LargeTerms*;
  [[nodiscard]] Handle handle() { return this; }

  /// Any thread may call it.
  void add(int row, const Vec3& term);

  void merge(const OfRow& other) { sums_of(other.row).merge(other.sums); }
  [[nodiscard]] std::vector<OfRow> of_rows_from(int first) const;

 private:
  BinnedSums<3>& sums_of(int row);

  std::mutex mutex_;
  std::vector<OfRow> entries_;
  std::vector<int> entry_of_row_;  // counted from 1
#else
  using Handle = BinnedSums<3>*;
  [[nodiscard]] Handle handle() { return sums_.data(); }

 private:
  Buffer<BinnedSums<3>> sums_;
#endif
};

/// Terms up to a limit are rounded to the quantum, which makes plain sums of them exact. Larger ones are set
/// aside. A survey has the limit 0, and so gets to see every term. The default takes all terms as they are.
struct TermSink {
  Rows<Vec3> sums;
  Rows<Vec3> thread_sums;  ///< threads of the half driver after the first each add to their own copy
  Quantum quantum = {};
  double limit2 = HUGE_VAL;
  LargeTerms::Handle large = nullptr;
  Rows<TermCensus> census = {};  ///< in a survey, with a copy for each thread

  /// For a thread that has the atom to itself.
  MOTE_INLINE void set_aside(int row, double size2, const Triple<double>& term) const {
    if (census.size() > 0) return census[row].add(size2);
#if defined(MOTE_ON_HOST)
    large->add(row, to_vec(term));
#else
    large[row].add({term.x, term.y, term.z});
#endif
  }

  /// Likewise. Returns what is to be added to the atom's sum.
  [[nodiscard]] MOTE_INLINE Triple<double> admit(int row, const Triple<double>& term) const {
    const double size2 = dot(term, term);
    if (!(size2 > limit2)) return rounded(term);
    set_aside(row, size2, term);
    return {0, 0, 0};
  }

  template <class Real>
  [[nodiscard]] MOTE_INLINE Triple<Real> rounded(const Triple<Real>& term) const {
    return {quantum.round(term.x), quantum.round(term.y), quantum.round(term.z)};
  }

#if defined(MOTE_ON_HOST)
  [[nodiscard]] Vec3* sums_of(int part) const {
    return part == 0 ? sums.data() : thread_sums.data() + (part - 1) * sums.size();
  }

  [[nodiscard]] TermCensus* census_of(int part) const { return census.data() + part * sums.size(); }

  /// The atoms of a pack's terms. The others, if there are any, get the opposite.
  struct Receivers {
    simd::PerLane<int> atoms;
    std::optional<simd::PerLane<int>> others = {};
  };

  /// Those of a pack that exceed the limit.
  void set_aside(int part, const Receivers& receivers, const simd::Pack& sizes2,
                 const simd::PerLane<simd::Row>& terms) const;

  /// Returns what is to be added to the atoms' sums.
  template <class... Atoms>
  [[nodiscard]] MOTE_INLINE Triple<simd::Pack> admit(int part, Triple<simd::Pack> terms,
                                                     const Atoms&... receivers) const {
    const simd::Pack sizes2 = dot(terms, terms);
    if (const simd::PackMask is_large = sizes2 > limit2; simd::any(is_large)) [[unlikely]] {
      // The call gets copies, so that the loop around it can keep its own values in registers.
      TermSink(*this).set_aside(part, {receivers...}, simd::Pack(sizes2), simd::rows_of(terms));
      terms = {select(is_large, 0.0, terms.x), select(is_large, 0.0, terms.y),
               select(is_large, 0.0, terms.z)};
    }
    return rounded(terms);
  }
#endif
};

}  // namespace mote
