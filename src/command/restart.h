#pragma once

#include "command/job.h"

namespace mote {

/// For -restart2data. The arguments are the restart file, then those of write_data.
void convert_restart_to_data(Job& job, Words arguments);

}  // namespace mote
