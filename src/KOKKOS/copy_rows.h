#pragma once

#include <cstddef>

namespace mote {

/// Rows of bytes in the execution space: consecutive ones, or those that `index` names.
struct RawRows {
  char* first = nullptr;
  std::size_t stride = 0;
  const int* index = nullptr;
};

/// The one kernel behind sorting, migration and ghosts, whatever a field holds.
void copy_rows(const RawRows& to, const RawRows& from, std::size_t row_bytes, int count);

}  // namespace mote
