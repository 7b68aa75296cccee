// All that a compute in a plugin needs. doc/write-a-fix.md lists what it may rely on.
#pragma once

#include "core/exact_sum.h"
#include "modify/compute.h"
#include "mote/stamp.h"
