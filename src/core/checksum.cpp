#include "core/checksum.h"

#include <zlib.h>

namespace mote {

void Checksum::add(std::string_view piece, std::int64_t bytes_after) {
  if (piece.empty()) return;
  const uLong own = crc32_z(0, reinterpret_cast<const Bytef*>(piece.data()), piece.size());
  value ^= static_cast<std::uint32_t>(crc32_combine(own, 0, bytes_after));
}

std::uint64_t fingerprint_of(std::string_view text) {
  const auto* const bytes = reinterpret_cast<const Bytef*>(text.data());
  return std::uint64_t{crc32_z(0, bytes, text.size())} << 32U | adler32_z(1, bytes, text.size());
}

}  // namespace mote
