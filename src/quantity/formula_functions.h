// The functions of formulas that need the simulation.
#pragma once

#include "quantity/quantities.h"

namespace mote {

/// count(), xcm() and their like; none if the call is something else.
std::optional<double> group_function(const Formula& call, Quantities& quantities);

/// ramp(), stagger() and their like.
std::optional<double> time_function(const Formula& call, Quantities& quantities);

/// sum(), slope(), is_defined() and their like.
std::optional<double> special_function(const Formula& call, Quantities& quantities);

/// The vector that a function such as sum() takes.
std::vector<double> vector_argument(const Formula& call, Quantities& quantities);

}  // namespace mote
