#include "KOKKOS/copy_rows.h"

#include <cstring>

#include "KOKKOS/execution.h"

namespace mote {
namespace {

/// A size known at compile time turns memcpy into a move or two. 0 stands for any other size.
template <std::size_t fixed_bytes>
void copy_sized_rows(const RawRows& to, const RawRows& from, std::size_t row_bytes, int count) {
  for_each(
      "copy rows", count, KOKKOS_LAMBDA(int k) {
        memcpy(to.first + to.stride * (to.index ? to.index[k] : k),
               from.first + from.stride * (from.index ? from.index[k] : k),
               fixed_bytes > 0 ? fixed_bytes : row_bytes);
      });
}

}  // namespace

void copy_rows(const RawRows& to, const RawRows& from, std::size_t row_bytes, int count) {
  switch (row_bytes) {
    case 0: return;
    case 4: return copy_sized_rows<4>(to, from, row_bytes, count);
    case 8: return copy_sized_rows<8>(to, from, row_bytes, count);
    case 12: return copy_sized_rows<12>(to, from, row_bytes, count);
    case 16: return copy_sized_rows<16>(to, from, row_bytes, count);
    case 32: return copy_sized_rows<32>(to, from, row_bytes, count);
    case 48: return copy_sized_rows<48>(to, from, row_bytes, count);
    default: return copy_sized_rows<0>(to, from, row_bytes, count);
  }
}

}  // namespace mote
