#pragma once

#include "io/data_parser.h"
#include "modify/context.h"

namespace mote {

struct DataOptions {
  ByKind<int> extra_types;
  bool skips_coefficients = false;
  GroupMask groups = Groups::all;
  std::vector<ExtraSection> extras = {};
};

/// Creates the box, the atoms and their topology from a data file. The first rank reads, and hands each line
/// to the rank that its atom's ID belongs to, so sections may come in any order and no rank holds the whole
/// system.
void read_data(const std::string& path, const DataOptions& options, const Context& context);

}  // namespace mote
