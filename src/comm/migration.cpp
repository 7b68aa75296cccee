#include "comm/migration.h"

#include <algorithm>

namespace mote {

void Migration::run(const Communicator& comm, const Decomposition& decomposition, const Box& box,
                    Particles& particles) {
  if (comm.size() == 1) return;

  const Rows<const Vec3> x = particles.x.view();
  const Rows<Departure> departures = departures_.prepare(particles.count());
  const Rows<int> count = departure_count_.zeroed(1);
  const Vec3 corner = box.lo();
  const Vec3 per_length = decomposition.bricks_per_length(box);
  const int own_rank = comm.rank();
  for_each(
      "find departures", particles.count(), KOKKOS_LAMBDA(int i) {
        const int rank = decomposition.owner(times(x[i] - corner, per_length));
        if (rank != own_rank) departures[fetch_add(count[0], 1)] = {rank, i};
      });

  const auto found = departures_.read(departure_count_.read()[0]);
  std::vector<Departure> sorted(found.begin(), found.end());
  std::ranges::sort(sorted);
  std::map<int, std::vector<int>> rows_by_rank;
  std::vector<int> rows;
  for (const Departure& departure : sorted) {
    rows_by_rank[departure.rank].push_back(departure.row);
    rows.push_back(departure.row);
  }

  std::map<int, Communicator::Bytes> parcels;
  for (const auto& [rank, its_rows] : rows_by_rank) parcels[rank] = particles.pack(its_rows);
  particles.erase(std::move(rows));
  for (const auto& [sender, records] : comm.exchange(std::move(parcels))) particles.append(records);
}

}  // namespace mote
