#include "comm/directory.h"

#include <bit>

namespace mote {

IdIndex::IdIndex(std::span<const AtomId> ids) : ids_(ids), rows_(std::bit_ceil(2 * ids.size() + 1)) {
  for (std::size_t row = 0; row < ids.size(); ++row) {
    int& entry = rows_[slot_of(ids[row])];
    if (entry != 0 && first_repeat_ < 0) first_repeat_ = static_cast<int>(row);
    if (entry == 0) entry = static_cast<int>(row) + 1;
  }
}

std::size_t IdIndex::slot_of(AtomId id) const {
  const std::size_t mask = rows_.size() - 1;
  std::size_t slot = (static_cast<std::uint64_t>(id) * 0x9E3779B97F4A7C15U >> 32U) & mask;
  while (rows_[slot] != 0 && ids_[rows_[slot] - 1] != id) slot = (slot + 1) & mask;
  return slot;
}

std::vector<char> look_up_bytes(const Communicator& comm, std::span<const AtomId> own_ids,
                                const char* own_rows, std::size_t row_bytes, std::span<const AtomId> wanted) {
  using Bytes = Communicator::Bytes;
  const auto append = [](Bytes& bytes, const void* data, std::size_t size) {
    bytes.insert(bytes.end(), static_cast<const char*>(data), static_cast<const char*>(data) + size);
  };

  std::map<int, std::vector<AtomId>> offered_ids;
  std::map<int, Bytes> offered_rows;
  for (std::size_t row = 0; row < own_ids.size(); ++row) {
    const int home = home_rank(own_ids[row], comm.size());
    offered_ids[home].push_back(own_ids[row]);
    append(offered_rows[home], own_rows + row * row_bytes, row_bytes);
  }
  const std::vector<AtomId> known_ids = comm.deliver(offered_ids);
  const Bytes known_rows = comm.deliver(offered_rows);
  const IdIndex index(known_ids);

  std::map<int, Bytes> questions;
  for (const AtomId& id : wanted) append(questions[home_rank(id, comm.size())], &id, sizeof id);
  std::map<int, Bytes> answers;
  for (const auto& [asker, ids] : comm.exchange(std::move(questions))) {
    Bytes& answer = answers[asker] = Bytes(ids.size() / sizeof(AtomId) * row_bytes);
    for (std::size_t k = 0; k < ids.size() / sizeof(AtomId) && row_bytes > 0; ++k) {
      AtomId id = 0;
      std::memcpy(&id, &ids[k * sizeof id], sizeof id);
      if (const int row = index.row_of(id); row >= 0) {
        std::memcpy(&answer[k * row_bytes], &known_rows[row * row_bytes], row_bytes);
      }
    }
  }

  answers = comm.exchange(std::move(answers));
  std::map<int, std::size_t> read_so_far;
  Bytes rows;
  rows.reserve(wanted.size() * row_bytes);
  for (const AtomId id : wanted) {
    const int home = home_rank(id, comm.size());
    append(rows, answers[home].data() + read_so_far[home], row_bytes);
    read_so_far[home] += row_bytes;
  }
  return rows;
}

}  // namespace mote
