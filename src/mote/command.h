// All that a command in a plugin needs. doc/write-a-fix.md lists what it may rely on.
#pragma once

#include "core/exact_sum.h"
#include "modify/deck_command.h"
#include "mote/stamp.h"
#include "system/selection.h"
