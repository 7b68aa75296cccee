#include "force/term_sums.h"

#include <bit>

#include "KOKKOS/totals.h"
#include "core/state.h"

namespace mote {
namespace {

constexpr int bits_of_median = 38;
constexpr int bits_of_weakest = 28;
constexpr int bits_to_outliers = 14;
constexpr int fine_bits = 6;
constexpr int least_count_bits = 7;

/// A size is known by its level: half the biased exponent of its square, rounded up. No term at all has 0.
MOTE_INLINE int level_of(const TermCensus& atom) { return (atom.exponent + 1) / 2; }
constexpr int level_of_one = 512;

struct CensusBounds {
  int lowest = 2 * level_of_one;
  int highest = 0;
  int most_terms = 0;

  MOTE_INLINE void merge(const CensusBounds& other) {
    lowest = -larger(-lowest, -other.lowest);
    highest = larger(highest, other.highest);
    most_terms = larger(most_terms, other.most_terms);
  }
};

/// The lowest place in a histogram with at least this share of all up to it.
int quantile(std::span<const Count> histogram, double share) {
  std::int64_t all = 0;
  for (const Count& bin : histogram) all += bin.value;
  int place = 0;
  for (std::int64_t below = histogram[0].value;
       static_cast<double>(below) < share * static_cast<double>(all);) {
    below += histogram[++place].value;
  }
  return place;
}

template <class Total, class Merge>
void merge_thread_copies(const Rows<Total>& totals, const Rows<const Total>& copies, const Merge& merge) {
  const std::size_t rows = totals.size();
  for_each(
      "merge thread copies", copies.size() > 0 ? static_cast<int>(rows) : 0, KOKKOS_LAMBDA(int i) {
        for (std::size_t row = i; row < copies.size(); row += rows) merge(totals[i], copies[row]);
      });
}

}  // namespace

TermSink TermSums::sink(const Rows<Vec3>& sums, const Layout& layout) {
  large_.clear(layout.rows);
  const int exponent = quantum_exponent_ - (is_fine ? fine_bits : 0);
  return {sums, thread_copies(layout), Quantum(std::ldexp(1.0, exponent)),
          std::ldexp(1.0, 2 * (exponent + 53 - count_bits_)), large_.handle()};
}

void TermSums::finish(const Rows<Vec3>& sums, [[maybe_unused]] const Layout& layout) {
#if defined(MOTE_ON_HOST)
  merge_thread_copies<Vec3>(sums, thread_sums_.view(), [](Vec3& sum, const Vec3& part) { sum += part; });
  if (layout.halo) {
    for (const auto& arrived : layout.halo->add_to_owners(sums.data(), large_.of_rows_from(layout.owned))) {
      large_.merge(arrived);
    }
  }
#endif
  large_.add_to(sums, layout.owned);
}

TermSink TermSums::discarding_sink(const Layout& layout) {
  return {discarded_.zeroed(layout.rows), thread_copies(layout)};
}

TermSink TermSums::surveying_sink(const Rows<Vec3>& sums, const Layout& layout) {
  return {sums, thread_copies(layout), {}, 0, nullptr, census_.zeroed(layout.threads * layout.rows)};
}

int TermSums::adopt_survey(const Layout& layout, const Rows<const int>& types, int type_count,
                           const Communicator& comm) {
  const Rows<TermCensus> census(census_.data(), layout.rows);
#if defined(MOTE_ON_HOST)
  merge_thread_copies(census,
                      Rows<const TermCensus>(census.data() + layout.rows, census_.size() - layout.rows),
                      [](TermCensus& all, const TermCensus& part) { all.merge(part); });
  if (layout.halo) layout.halo->merge_into_owners(census.data());
#endif
  const CensusBounds bounds = comm.merged(reduce<CensusBounds>(
      "bounds of the terms", layout.owned, KOKKOS_LAMBDA(int i, CensusBounds& found) {
        if (const int level = level_of(census[i]); level > 0) found.merge({level, level, census[i].terms});
      }));

  int median = 0;
  int weakest = 0;
  if (bounds.highest > 0) {
    // A histogram of the atoms' levels, and after it the highest level of each type.
    const int bins = bounds.highest - bounds.lowest + 1;
    const Rows<int> counts = counts_.zeroed(bins + type_count);
    for_each(
        "histogram of the terms", layout.owned, KOKKOS_LAMBDA(int i) {
          const int level = level_of(census[i]);
          if (level == 0) return;
          fetch_add(counts[level - bounds.lowest], 1);
          fetch_max(counts[bins + types[i] - 1], level);
        });
    std::vector<Count> histogram;
    std::vector<Largest<int>> of_types;
    for (const int count : counts_.read()) {
      std::ssize(histogram) < bins ? histogram.push_back({count}) : of_types.push_back({count});
    }
    comm.merge_each<Count>(histogram);
    comm.merge_each<Largest<int>>(of_types);
    median = bounds.lowest + quantile(histogram, 0.5);
    weakest = bounds.lowest + quantile(histogram, 1.0 / 16);
    for (const auto [level] : of_types) weakest = level > 0 ? std::min(weakest, level) : weakest;
  }

  typical_exponent_ = median - level_of_one;
  // Twice as many terms as an atom has now.
  count_bits_ = std::max<int>(least_count_bits, std::bit_width(2U * bounds.most_terms));
  const int exponent = std::clamp(std::min(median - bits_of_median, weakest - bits_of_weakest) - level_of_one,
                                  Quantum::least_exponent, Quantum::greatest_exponent);
  const int outlier_bits = std::max(bounds.highest - median - bits_to_outliers, 0);
  return std::max(std::abs(exponent - std::exchange(quantum_exponent_, exponent)),
                  std::abs(outlier_bits - std::exchange(outlier_bits_, outlier_bits)));
}

void TermSums::keep(State& state) {
  state("typical exponent", typical_exponent_);
  state("quantum exponent", quantum_exponent_);
  state("outlier bits", outlier_bits_);
  state("count bits", count_bits_);
  state.require(quantum_exponent_ >= Quantum::least_exponent &&
                    quantum_exponent_ <= Quantum::greatest_exponent && count_bits_ >= 0 && count_bits_ <= 32,
                "quantum exponent");
}

}  // namespace mote
