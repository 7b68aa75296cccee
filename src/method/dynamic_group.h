#pragma once

#include "deck/syntax.h"

namespace mote {

/// The rule of a dynamic group, which both the group command and the fix that it defines parse.
inline Syntax dynamic_group_syntax() {
  return Syntax("During runs, makes the group those atoms of another that meet the conditions.",
                {arg::word("parent")},
                {{"region", {arg::word("ID")}},
                 {"var", {arg::id("name")}, "an atom-style variable is not 0"},
                 {"property", {arg::id("name")}, "one of fix property/atom is not 0"},
                 {"every", {arg::positive_int("N").otherwise("1")}, "steps between choices"}});
}

}  // namespace mote
