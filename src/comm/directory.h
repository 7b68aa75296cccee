// Finding atoms by ID at set-up, wherever they are, without any rank knowing all of them.
#pragma once

#include <span>
#include <vector>

#include "comm/communicator.h"
#include "core/portable.h"

namespace mote {

/// The rank at which questions about an ID meet the answer. Runs of IDs share one, as molecules tend to.
inline int home_rank(AtomId id, int ranks) {
  const std::uint64_t run = static_cast<std::uint64_t>(id) / 64;
  return static_cast<int>((run * 0x9E3779B97F4A7C15U >> 32U) % static_cast<unsigned>(ranks));
}

std::vector<char> look_up_bytes(const Communicator& comm, std::span<const AtomId> own_ids,
                                const char* own_rows, std::size_t row_bytes, std::span<const AtomId> wanted);

/// Each rank offers `width` values for each of its atoms, and gets those of the atoms it wants, in that
/// order. An ID that no atom has yields zeros.
template <class T>
std::vector<T> look_up(const Communicator& comm, std::span<const AtomId> own_ids, std::span<const T> own_rows,
                       int width, std::span<const AtomId> wanted) {
  const std::vector<char> bytes =
      look_up_bytes(comm, own_ids, reinterpret_cast<const char*>(own_rows.data()), width * sizeof(T), wanted);
  std::vector<T> rows(wanted.size() * width);
  if (!bytes.empty()) std::memcpy(rows.data(), bytes.data(), bytes.size());
  return rows;
}

/// The rows of a list of IDs, by ID.
class IdIndex {
 public:
  explicit IdIndex(std::span<const AtomId> ids);

  /// -1 if the ID is not in the list.
  [[nodiscard]] int row_of(AtomId id) const { return rows_[slot_of(id)] - 1; }

  /// The first row whose ID stood in an earlier one, or -1.
  [[nodiscard]] int first_repeat() const { return first_repeat_; }

 private:
  [[nodiscard]] std::size_t slot_of(AtomId id) const;

  std::span<const AtomId> ids_;
  std::vector<int> rows_;  // row + 1, or 0
  int first_repeat_ = -1;
};

}  // namespace mote
