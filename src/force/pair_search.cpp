#include "force/pair_search.h"

#include "KOKKOS/totals.h"
#include "collective/capacity.h"
#include "comm/migration.h"
#include "force/pair_forces.h"

namespace mote {
namespace {

void wrap_copies(Particles& copies, const Box& box) {
  const Rows<Vec3> x = copies.x.view();
  for_each(
      "wrap copies", copies.count(), KOKKOS_LAMBDA(int i) {
        x[i] = box.on_grid(box.wrapped(x[i]));
        x[i] = box.wrapped(x[i]);
      });
}

}  // namespace

PairSearch::PairSearch(System& system, const Communicator& comm, const std::vector<int>& chosen_rows,
                       double range, ForceField* forces)
    : comm_(comm), range_(range), halo_(comm) {
  if (forces) PairForces::of(*forces).update_specials();
  const Particles& atoms = system.particles;
  Field<Special>& specials = copies_.add<Special>("specials", forces ? system.topology.specials.width() : 0);
  Field<AtomId>& molecule = copies_.add<AtomId>("molecule", system.molecule() ? 1 : 0);

  Buffer<int> rows;
  copies_.resize(static_cast<std::int64_t>(rows.assign(chosen_rows).size()));
  const auto copy = [&](AnyField& to, const AnyField& from) {
    copy_rows(to.raw(), from.raw(0, rows.data()), to.row_bytes(), copies_.count());
  };
  copy(copies_.id, atoms.id);
  copy(copies_.type, atoms.type);
  copy(copies_.groups, atoms.groups);
  copy(copies_.x, atoms.x);
  copy(specials, system.topology.specials);
  if (system.molecule()) copy(molecule, *system.molecule());
  size_.emplace(copies_, system.box, comm).require_room(range, 0, "that distance");

  // On the grid, a pair has the same distance from both sides. After a run the atoms are on it already.
  Box box = system.box;
  if (!box.has_grid() && box.grid_resolves(range)) box.snap_to_grid(0);
  wrap_copies(copies_, box);
  const Decomposition decomposition(box, comm.size(), comm.rank(), {});
  Migration().run(comm, decomposition, box, copies_);
  halo_.build(copies_, box, decomposition, range, Halo::Shell::full, 0);
  for (AnyField* field :
       std::initializer_list<AnyField*>{&copies_.id, &copies_.type, &copies_.groups, &molecule}) {
    halo_.copy_to_ghosts(*field);
  }
  grid_.build(copies_.x.view(), copies_.count() + halo_.ghosts(), range);

  if (forces) exclusions_.assign(forces->list_settings().exclusions);
  const PairFilter filter{copies_.id.view(),  specials.view(),     specials.width(),      false,
                          exclusions_.view(), copies_.type.view(), copies_.groups.view(), molecule.view()};
  pairs_ = {grid_.cells(),
            copies_.count(),
            copies_.x.view(),
            copies_.groups.view(),
            filter,
            forces ? PairForces::of(*forces).special_weights : SpecialWeights{},
            box,
            range * range};
}

std::vector<PairSearch::Pair> PairSearch::listed() const {
  const NearbyPairs near = pairs_;
  constexpr double bytes_per_pair = 2 * sizeof(Pair);  // on the device and on the host
  size_->require_room(range_, bytes_per_pair, "that distance");
  const auto count_pairs = KOKKOS_LAMBDA(int slot, Count& count) {
    near.around(slot, [&](int /*i*/, int /*j*/, double /*r2*/) { ++count.value; });
  };
  const std::int64_t total = reduce<Count>("count pairs", near.cells.slots, count_pairs).value;
  comm_.together([&] {
    if (total > Particles::most_rows || bytes_per_pair * static_cast<double>(total) > installed_memory()) {
      fail("{} pairs are within {:g} of each other; shorten that distance", total, range_);
    }
  });

  Buffer<Pair> found;
  Buffer<int> cursor;
  const Rows<Pair> list = found.prepare(total);
  const Rows<int> next = cursor.zeroed(1);
  for_each(
      "list pairs", near.cells.slots, KOKKOS_LAMBDA(int slot) {
        near.around(slot, [&](int i, int j, double r2) {
          list[fetch_add(next[0], 1)] = {near.filter.id[i], near.filter.id[j], near.groups[i], near.groups[j],
                                         r2};
        });
      });
  return found.copy_to_vector();
}

}  // namespace mote
