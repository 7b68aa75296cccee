#include "KOKKOS/term_sink.h"

namespace mote {

#if defined(MOTE_ON_HOST)

void LargeTerms::clear(std::size_t /*rows*/) {
  for (const OfRow& entry : entries_) entry_of_row_[entry.row] = 0;
  entries_.clear();
}

BinnedSums<3>& LargeTerms::sums_of(int row) {
  if (row >= std::ssize(entry_of_row_)) entry_of_row_.resize(row + 1);
  if (entry_of_row_[row] == 0) {
    entries_.push_back({row, {}});
    entry_of_row_[row] = static_cast<int>(entries_.size());
  }
  return entries_[entry_of_row_[row] - 1].sums;
}

void LargeTerms::add(int row, const Vec3& term) {
  const std::scoped_lock lock(mutex_);
  sums_of(row).add({term.x, term.y, term.z});
}

std::vector<LargeTerms::OfRow> LargeTerms::of_rows_from(int first) const {
  std::vector<OfRow> found;
  for (const OfRow& entry : entries_) {
    if (entry.row >= first) found.push_back(entry);
  }
  return found;
}

void LargeTerms::add_to(const Rows<Vec3>& totals, int owned) {
  for (const auto& [row, sums] : entries_) {
    if (row < owned) totals[row] += Vec3{sums[0], sums[1], sums[2]};
  }
}

void TermSink::set_aside(int part, const Receivers& receivers, const simd::Pack& sizes2,
                         const simd::PerLane<simd::Row>& terms) const {
  const simd::PerLane<double> each = sizes2.each();
  if (census.size() > 0) {
    TermCensus* const own = census_of(part);
    for (int lane = 0; lane < simd::lanes; ++lane) {
      own[receivers.atoms[lane]].add(each[lane]);
      if (receivers.others) own[(*receivers.others)[lane]].add(each[lane]);
    }
    return;
  }
  for (int lane = 0; lane < simd::lanes; ++lane) {
    if (!(each[lane] > limit2)) continue;
    Vec3 term;
    simd::store(term, terms[lane]);
    large->add(receivers.atoms[lane], term);
    if (receivers.others) large->add((*receivers.others)[lane], -1.0 * term);
  }
}

#else

void LargeTerms::clear(std::size_t rows) { sums_.zeroed(rows); }

void LargeTerms::add_to(const Rows<Vec3>& totals, int owned) {
  const Rows<const BinnedSums<3>> sums = sums_.view();
  for_each(
      "add large terms", owned,
      KOKKOS_LAMBDA(int i) { totals[i] += Vec3{sums[i][0], sums[i][1], sums[i][2]}; });
}

#endif

}  // namespace mote
