// What fix shake and fix rattle write to the log. All ranks call these together.
#pragma once

#include "method/constraint_solver.h"

namespace mote {

/// How many clusters there are of each size. `method` is "SHAKE" or "RATTLE".
void log_cluster_counts(ConstraintSolver& solver, std::string_view method, const Context& context);

/// The mean and the spread of the held lengths and angles, by type.
void log_constraint_statistics(ConstraintSolver& solver, const HeldLinks& links, std::string_view method,
                               const Context& context);

}  // namespace mote
