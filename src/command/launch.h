#pragma once

#include "comm/communicator.h"
#include "command/options.h"
#include "core/log.h"

namespace mote {

/// Does what the command line asks for, and returns the exit status. `began` is when the process did.
int run_job(const Options& options, const Communicator& comm, Log& log, double began);

}  // namespace mote
