#pragma once

#include <cstdint>
#include <string_view>

namespace mote {

/// The CRC-32 of gzip and PNG, put together from pieces in any order, on any ranks.
struct Checksum {
  std::uint32_t value = 0;

  /// `bytes_after` is how many follow this piece in the whole.
  void add(std::string_view piece, std::int64_t bytes_after);
  void merge(const Checksum& other) { value ^= other.value; }
};

/// Tells whether two texts are the same without keeping both. Files hold it, so it must never change.
std::uint64_t fingerprint_of(std::string_view text);

}  // namespace mote
