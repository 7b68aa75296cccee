// bond_style hybrid and angle_style hybrid with a single style: that style, named again in each line of
// coefficients.
#pragma once

#include "force/force_styles.h"

namespace mote {

/// The style's name as the deck gave it.
template <int size>
std::string outer_name(const Chosen<BondedStyle<size>>& chosen) {
  return chosen.is_sole_part ? "hybrid" : chosen.name;
}

/// What follows the type in bond_coeff, angle_coeff or a data file, without the name of a hybrid's style.
template <int size>
Words bare_coefficients(const Chosen<BondedStyle<size>>& chosen, Words words) {
  if (!chosen.is_sole_part) return words;
  if (!words.empty() && words[0] == "none") {
    fail("mote's {0}_style hybrid has no 'none'; give these {0}s style {1} with K = 0", Links<size>::name,
         chosen.name);
  }
  if (words.empty() || without_suffix(words[0]) != chosen.name) {
    fail("with {0}_style hybrid {1}, the coefficients follow the name of the style; put '{1}' after the type",
         Links<size>::name, chosen.name);
  }
  return words.subspan(1);
}

}  // namespace mote
