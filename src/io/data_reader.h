#pragma once

#include "io/data_parser.h"
#include "modify/context.h"

namespace mote {

/// How a file's atoms join those that are there.
struct DataAddition {
  AtomId id_offset = 0;
  AtomId molecule_offset = 0;
  ByKind<int> type_offsets = {};
};

struct DataOptions {
  ByKind<int> extra_types;
  bool skips_coefficients = false;
  GroupMask groups = Groups::all;
  std::vector<ExtraSection> extras = {};
  std::optional<DataAddition> addition = {};
  Vec3 shift = {};
};

/// Creates the box, or widens it, and adds the atoms and their topology from a data file. The first rank
/// reads, and hands each line to the rank that its atom's ID belongs to, so sections may come in any order
/// and no rank holds the whole system.
void read_data(const std::string& path, const DataOptions& options, const Context& context);

}  // namespace mote
