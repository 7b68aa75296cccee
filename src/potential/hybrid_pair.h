#pragma once

#include "force/force_styles.h"

namespace mote {

/// What pair_coeff does to the styles that a pair of types already has.
enum class EarlierStyles { replaced, kept };

/// Whether each style follows a factor on its energy and forces.
enum class PartFactors { none, given };

/// Several pair styles, each for some pairs of types.
ForceStyle<PairStyle> hybrid_pair_style(std::string summary, EarlierStyles earlier,
                                        PartFactors factors = PartFactors::none);

}  // namespace mote
