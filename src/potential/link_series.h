#pragma once

#include "potential/bonded_potential.h"

namespace mote {

/// The base of a bonded potential with any number of terms. Its coefficients() end with that number, terms()
/// has the coefficients of one, and table(c) turns them all into what evaluate() goes through.
struct LinkSeries {
  template <class Real>
  struct Parameters {
    Real address;
    Real bytes;
  };

  static Parameters<double> parameters(const Coefficients& c) {
    return {c["table address"], c["table size"]};
  }

  static Parameter number_of_terms(std::string name) {
    return arg::integer(std::move(name)).at_least(1).at_most(1000);
  }

  /// The coefficient of term k, counted from 1.
  static double numbered(const Coefficients& c, std::string_view name, int k) {
    return c[fmt::format("{}{}", name, k)];
  }

  /// Of entry_for(1), entry_for(2) and so on. An entry has an even number of members.
  template <template <class> class Entry, class EntryFor>
  static std::vector<double> tabulate(double count, const EntryFor& entry_for) {
    std::vector<Entry<double>> entries;
    for (int k = 1; k <= count; ++k) entries.push_back(entry_for(k));
    return as_table<Entry<double>>(entries);
  }

  /// Calls visit(entry, exists). A lane that has run out of terms gets its first one again.
  template <template <class> class Entry, class Real, class Visit>
  MOTE_INLINE static void for_each_term(const Parameters<Real>& p, const Visit& visit) {
    for (int offset = 0; simd::any(p.bytes > offset); offset += sizeof(Entry<double>)) {
      const auto exists = p.bytes > offset;
      visit(read_at<Entry>(p.address + only_if(exists, Real(offset))), exists);
    }
  }
};

}  // namespace mote
