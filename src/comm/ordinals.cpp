#include "comm/ordinals.h"

#include <algorithm>

namespace mote {

std::vector<std::int64_t> ordinals(const Communicator& comm, std::span<const std::int64_t> keys) {
  struct Entry {
    std::int64_t value;  // the key on the way out, and its place on the way back
    int rank;
    int index;
  };

  // Each rank sorts one range of keys.
  const std::int64_t range = comm.max(keys.empty() ? 0 : std::ranges::max(keys)) / comm.size() + 1;
  std::map<int, std::vector<Entry>> outgoing;
  for (int k = 0; k < std::ssize(keys); ++k) {
    outgoing[static_cast<int>(keys[k] / range)].push_back({keys[k], comm.rank(), k});
  }
  std::vector<Entry> entries = comm.deliver(outgoing);
  std::ranges::sort(entries, {}, &Entry::value);

  outgoing.clear();
  std::int64_t place = comm.sum_before(std::ssize(entries));
  for (const Entry& entry : entries) outgoing[entry.rank].push_back({++place, entry.rank, entry.index});
  std::vector<std::int64_t> places(keys.size());
  for (const Entry& entry : comm.deliver(outgoing)) places[entry.index] = entry.value;
  return places;
}

}  // namespace mote
