// The functions of formulas that need the simulation.
#pragma once

#include "quantity/quantities.h"

namespace mote {

/// count(), xcm() and their like; none if the call is something else.
std::optional<double> group_function(const Formula& call, Quantities& quantities);
bool is_group_function(std::string_view name);

/// Those that tell of each atom whether it is in a group or a region.
inline bool is_mask_function(std::string_view name) {
  return name == "gmask" || name == "rmask" || name == "grmask";
}

/// ramp(), stagger() and their like.
std::optional<double> time_function(const Formula& call, Quantities& quantities);

/// sum(), slope(), is_defined() and their like.
std::optional<double> special_function(const Formula& call, Quantities& quantities);
FunctionInput special_function_input(std::string_view name);

/// The vector that a function such as sum() takes.
std::vector<double> vector_argument(const Formula& call, Quantities& quantities);

}  // namespace mote
