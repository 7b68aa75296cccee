#include "collective/atom_editing.h"
#include "collective/capacity.h"
#include "collective/group_sums.h"
#include "comm/directory.h"
#include "command/command.h"
#include "method/remembered_vectors.h"

namespace mote {
namespace {

/// The copies of a box, numbered with x fastest.
struct Tiling {
  Int3 counts;
  AtomId id_stride;

  [[nodiscard]] int copies() const { return counts.x * counts.y * counts.z; }
  [[nodiscard]] Int3 place_of(int copy) const {
    return {copy % counts.x, copy / counts.x % counts.y, copy / (counts.x * counts.y)};
  }

  /// The copy that lies `back` places before another, periodically.
  [[nodiscard]] int copy_before(int copy, const Int3& back) const {
    Int3 place = place_of(copy);
    for (int axis = 0; axis < 3; ++axis) {
      place[axis] = ((place[axis] - back[axis]) % counts[axis] + counts[axis]) % counts[axis];
    }
    return (place.z * counts.y + place.y) * counts.x + place.x;
  }
};

std::vector<Vec3> unwrapped_positions(const System& system) {
  const auto x = system.particles.x.read();
  const auto image = system.particles.image.read();
  std::vector<Vec3> positions(system.particles.count());
  for (std::size_t i = 0; i < positions.size(); ++i) positions[i] = system.box.unwrapped(x[i], image[i]);
  return positions;
}

/// For each atom of each link slot: by how many box lengths its image flags put it too far from the slot's
/// own atom. All are zero if the flags keep molecules whole. If they do not, links must join neighbouring
/// copies.
template <int size>
std::vector<Int3> image_errors(const System& system, const Communicator& comm, const Links<size>& links,
                               const std::vector<Vec3>& unwrapped) {
  const auto id = system.particles.id.read();
  const auto slots = links.field.read();
  std::vector<AtomId> members;
  for (const Link<size>& link : slots) members.insert(members.end(), link.atoms.begin(), link.atoms.end());
  const std::vector<Vec3> positions = look_up<Vec3>(comm, id.span(), unwrapped, 1, members);

  std::vector<Int3> errors(members.size());
  for (std::size_t slot = 0; slot < slots.span().size(); ++slot) {
    if (slots[slot].type == 0) continue;
    const std::size_t first = slot * size;
    for (std::size_t k = first + 1; k < first + size; ++k) {
      errors[k] = errors[k - 1] + system.box.periods_in(positions[k] - positions[k - 1]);
    }
    const Int3 own = errors[first + (std::ranges::find(slots[slot].atoms, id[slot / links.field.width()]) -
                                     slots[slot].atoms.begin())];
    for (std::size_t k = first; k < first + size; ++k) errors[k] = errors[k] - own;
  }
  return errors;
}

template <int size>
void renumber_links(Links<size>& links, const Tiling& tiling, const std::vector<Int3>& errors) {
  const auto slots = links.field.write();
  const std::size_t slots_per_copy = errors.size() / size;
  for (std::size_t slot = 0; slot < slots.span().size(); ++slot) {
    for (int k = 0; k < size && slots[slot].type != 0; ++k) {
      slots[slot].atoms[k] += tiling.id_stride * tiling.copy_before(static_cast<int>(slot / slots_per_copy),
                                                                    errors[slot % slots_per_copy * size + k]);
    }
  }
  links.total *= tiling.copies();
}

void renumber_molecules(Field<AtomId>& field, AtomId stride, std::size_t originals) {
  const auto molecule = field.write();
  for (std::size_t i = 0; i < molecule.span().size(); ++i) {
    if (molecule[i] > 0) molecule[i] += stride * static_cast<AtomId>(i / originals);
  }
}

void place_copies(System& system, const Tiling& tiling, const std::vector<Vec3>& unwrapped) {
  const Box original = system.box;
  system.box.repeat(tiling.counts);
  const auto id = system.particles.id.write();
  const auto x = system.particles.x.write();
  const auto image = system.particles.image.write();
  for (std::size_t i = 0; i < id.span().size(); ++i) {
    const auto copy = static_cast<int>(i / unwrapped.size());
    id[i] += tiling.id_stride * copy;
    x[i] = unwrapped[i % unwrapped.size()] + original.shift(tiling.place_of(copy));
    image[i] = {};
    system.box.wrap(x[i], image[i]);
  }
}

void replicate_box(Job& job, const Arguments& arguments) {
  System& system = job.system();
  const Tiling tiling{
      {arguments["nx"].small_integer(), arguments["ny"].small_integer(), arguments["nz"].small_integer()},
      largest_id(system, job.comm)};
  if (system.box.dimension == 2 && tiling.counts.z != 1) {
    fail("a 2d box cannot be replicated along z; set nz to 1");
  }
  for (const std::string& field : system.particles.field_names()) {
    const std::size_t mark = field.find(RememberedVectors::mark);
    if (mark == std::string::npos) continue;
    if (std::ranges::count(system.particles.waiting_fields(), field) == 0) {
      fail("{} remembers the atoms as they were, and their copies would be wrong; define it after replicate",
           field.substr(0, mark));
    }
    system.particles.drop_waiting_field(field);
    job.log.line("Restart state left unused: {}", field.substr(0, mark));
  }
  const double copies = arguments["nx"].real() * arguments["ny"].real() * arguments["nz"].real();
  check_room_for(copies * static_cast<double>(std::max<std::int64_t>(system.total_atoms, job.comm.size())),
                 system, job.comm);
  const AtomId molecule_stride = largest_molecule(system, job.comm);
  if (std::max(tiling.id_stride, molecule_stride) > largest_atom_id / tiling.copies()) {
    fail("the copies' atom or molecule IDs would exceed 2^60; give the originals smaller ones");
  }

  const std::vector<Vec3> unwrapped = unwrapped_positions(system);
  ByKind<std::vector<Int3>> errors;
  system.topology.for_each_kind(
      [&](const auto& links) { errors[links.kind] = image_errors(system, job.comm, links, unwrapped); });

  Particles& atoms = system.particles;
  job.comm.together([&] { atoms.resize(std::int64_t{atoms.count()} * tiling.copies()); });
  std::vector<int> originals(atoms.count());
  for (std::size_t i = 0; i < originals.size(); ++i) originals[i] = static_cast<int>(i % unwrapped.size());
  Buffer<int> order;
  atoms.reorder(order.assign(originals), atoms.count());

  place_copies(system, tiling, unwrapped);
  if (system.molecule()) renumber_molecules(*system.molecule(), molecule_stride, unwrapped.size());
  system.topology.for_each_kind([&](auto& links) { renumber_links(links, tiling, errors[links.kind]); });
  system.total_atoms *= tiling.copies();
  job.log.line("Replicating atoms ...\n  orthogonal box = {}\n  {} atoms", system.box.describe(),
               system.total_atoms);
}

const bool replicate_registered = commands().add({
    {"replicate", replicate_box, Stage::after_box, Effect::changes_atoms,
     Syntax("Repeats the box, with its atoms, groups and bonds.",
            {arg::positive_int("nx"), arg::positive_int("ny"), arg::positive_int("nz")},
            {{"bbox", {}, "has no effect"},
             {"bond/periodic", {}, "has no effect: bonds always join the nearest copies"}})},
});

}  // namespace
}  // namespace mote
