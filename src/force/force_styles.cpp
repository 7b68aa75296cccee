#include "force/force_styles.h"

namespace mote {

std::vector<TypePair> type_pairs(IndexRange first, IndexRange second) {
  if (first.first == first.last && second.first == second.last) {
    return {std::minmax(first.first, second.first)};
  }
  std::vector<TypePair> pairs;
  for (int i = first.first; i <= first.last; ++i) {
    for (int j = std::max(i, second.first); j <= second.last; ++j) pairs.emplace_back(i, j);
  }
  if (pairs.empty()) fail("these ranges hold no pair with I <= J; put the lower types first");
  return pairs;
}

Registry<ForceStyle<PairStyle>>& pair_styles() {
  static Registry<ForceStyle<PairStyle>> styles("pair");
  return styles;
}

template <int size>
Registry<ForceStyle<BondedStyle<size>>>& bonded_styles() {
  static Registry<ForceStyle<BondedStyle<size>>> styles{std::string(Links<size>::name)};
  return styles;
}

template Registry<ForceStyle<BondedStyle<2>>>& bonded_styles<2>();
template Registry<ForceStyle<BondedStyle<3>>>& bonded_styles<3>();

}  // namespace mote
