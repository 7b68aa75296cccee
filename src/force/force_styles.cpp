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

Registry<ForceStyle<BondedStyle>>& bonded_styles(Typed kind) {
  static std::map<Typed, Registry<ForceStyle<BondedStyle>>> by_kind;
  return by_kind.try_emplace(kind, std::string(name_of(kind))).first->second;
}

}  // namespace mote
