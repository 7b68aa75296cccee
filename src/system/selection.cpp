#include "system/selection.h"

namespace mote {

std::vector<int> Selection::rows(const System& system) const {
  settle_rows(system);
  Buffer<char> flags;
  const Rows<char> is_selected = flags.zeroed(system.particles.count());
  for_each_in(system, *this, "select", KOKKOS_LAMBDA(int i) { is_selected[i] = 1; });
  const auto selected = flags.read();
  std::vector<int> rows;
  for (int i = 0; i < system.particles.count(); ++i) {
    if (selected[i] != 0) rows.push_back(i);
  }
  return rows;
}

}  // namespace mote
