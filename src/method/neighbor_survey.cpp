#include "method/neighbor_survey.h"

#include "comm/directory.h"
#include "force/pair_forces.h"
#include "method/host_columns.h"

namespace mote {
namespace {

struct SurveyedPairs {
  NearbyPairs near;
  bool lists_each_once;

  template <class Visit>
  MOTE_INLINE void around(int slot, const Visit& visit) const {
    near.around(slot, [&](int i, int j, double r2) {
      if (r2 < near.range2 && (!lists_each_once || comes_first(i, j))) visit(i, j);
    });
  }

  /// An atom meets its own images in opposite directions, of which one counts.
  [[nodiscard]] MOTE_INLINE bool comes_first(int i, int j) const {
    if (near.filter.id[i] != near.filter.id[j]) return near.filter.id[i] < near.filter.id[j];
    const Vec3 d = near.x[i] - near.x[j];
    return (d.x != 0 ? d.x : (d.y != 0 ? d.y : d.z)) > 0;
  }
};

void list_surveyed(const SurveyedPairs& pairs, int first_slot, int slots, Buffer<int>& starts,
                   Buffer<NeighborSurvey::Pair>& found) {
  const Rows<int> start = starts.zeroed(slots + 1);
  for_each(
      "survey: count", slots,
      KOKKOS_LAMBDA(int k) { pairs.around(first_slot + k, [&](int /*i*/, int /*j*/) { ++start[k]; }); });
  const Rows<NeighborSurvey::Pair> list = found.prepare(exclusive_scan(start, slots));
  for_each(
      "survey: list", slots, KOKKOS_LAMBDA(int k) {
        int next = start[k];
        pairs.around(first_slot + k, [&](int i, int j) { list[next++] = {i, j}; });
      });
}

}  // namespace

NeighborSurvey::NeighborSurvey(System& system, const Communicator& comm, ForceField& forces, GroupMask groups,
                               double range, Bonded bonded)
    : system_(system), comm_(comm), search_(system, comm, groups, range, &forces), near_(search_.pairs()) {
  // The search takes nothing from the weights but which pairs to leave out.
  const PairNeeds needs = PairForces::of(forces).needs();
  if (bonded == Bonded::all || needs.ewald_cutoff > 0 || needs.excluded_pairs) near_.weights.lj.fill(1);
  const HostAccess<const AtomId> id(near_.filter.id.data(), near_.cells.slots);
  ids_.assign(id.begin(), id.end());
}

void NeighborSurvey::for_each_batch(Listing listing,
                                    const std::function<void(const Buffer<Pair>&)>& visit) const {
  constexpr int slots_per_batch = 8192;
  Buffer<int> starts;
  Buffer<Pair> found;
  for (int first = 0; first == 0 || first < near_.cells.slots; first += slots_per_batch) {
    list_surveyed({near_, listing == Listing::each_once}, first,
                  std::min(slots_per_batch, near_.cells.slots - first), starts, found);
    visit(found);
  }
}

std::vector<double> NeighborSurvey::fetch(std::span<const double> of_atoms, int width) const {
  return look_up<double>(comm_, system_.particles.id.read().span(), of_atoms, width, ids_);
}

void NeighborSurvey::give_back(const Table& results, AtomTable& table) const {
  assign_rows(table, {results.columns, look_up<double>(comm_, std::span(ids_).first(owned()), results.values,
                                                       results.columns, system_.particles.id.read().span())});
}

}  // namespace mote
