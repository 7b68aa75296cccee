#pragma once

#include "modify/compute.h"

namespace mote {

/// Sets per-atom results that the host has made, with a row for each owned atom.
inline void assign_rows(AtomTable& table, const Table& rows) {
  const AtomRows out = table.zeroed(rows.rows(), rows.columns);
  const HostAccess<double> values(out.values.data(), out.values.size());
  for (int column = 0; column < rows.columns; ++column) {
    for (int i = 0; i < rows.rows(); ++i) values[column * out.atoms + i] = rows.at(i, column);
  }
}

inline Table zero_table(int rows, int columns) {
  return {columns, std::vector<double>(static_cast<std::size_t>(rows) * columns)};
}

}  // namespace mote
