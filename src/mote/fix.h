// All that a fix in a plugin needs. doc/write-a-fix.md lists what it may rely on.
#pragma once

#include "core/exact_sum.h"
#include "modify/fix.h"
#include "mote/stamp.h"
#include "system/group_noise.h"
