#include "run/force_styles.h"

namespace mote {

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
