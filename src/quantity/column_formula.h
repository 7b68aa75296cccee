#pragma once

#include "deck/variables.h"

namespace mote {

/// A formula in which the variable `input` takes each of some values in turn. All else in it is evaluated
/// once, by all ranks together, so each rank may have any number of values. Where the formula is not defined,
/// the result is not finite.
std::vector<double> evaluate_for_each(const std::string& variable, const std::string& input,
                                      const std::vector<double>& values, Variables& variables);

}  // namespace mote
