#include "KOKKOS/id_map.h"

#include <bit>

namespace mote {

void IdMap::build(const Rows<const AtomId>& id, const Rows<const Vec3>& x, int count) {
  const int bits = static_cast<int>(std::bit_width(static_cast<unsigned>(count)));
  const IdLookup table{id, x, head_.zeroed(std::size_t{1} << bits), next_.prepare(count), bits};
  for_each(
      "map IDs", count,
      KOKKOS_LAMBDA(int i) { table.next[i] = fetch_replace(table.head[table.bucket(id[i])], i + 1); });
  lookup_ = table;
}

}  // namespace mote
