#include "collective/link_editing.h"
#include "comm/components.h"
#include "comm/ordinals.h"
#include "command/command.h"
#include "system/selection.h"

namespace mote {
namespace {

/// Cells of some tens of atoms, with z slowest; within one, the atoms keep their order.
void sort_by_place(const System& system, const Communicator& comm, std::vector<AtomId>& places) {
  const Box& box = system.box;
  const auto per_edge =
      static_cast<std::int64_t>(std::min(std::pow(system.total_atoms / 30.0, 1.0 / box.dimension), 256.0)) +
      1;
  const auto x = system.particles.x.read();
  for (std::size_t i = 0; i < places.size(); ++i) {
    const Vec3 fraction = over(box.wrapped(x[i]) - box.lo(), box.lengths());
    std::int64_t cell = 0;
    for (int axis = box.dimension - 1; axis >= 0; --axis) {
      cell =
          cell * per_edge +
          std::min(static_cast<std::int64_t>(std::clamp(fraction[axis], 0.0, 1.0) * per_edge), per_edge - 1);
    }
    places[i] += cell * system.total_atoms;
  }
  places = ordinals(comm, places);
}

void reset_ids(Job& job, const Arguments& arguments) {
  System& system = job.system();
  std::vector<AtomId> ids = ordinals(job.comm, system.particles.id.read().span());
  if (arguments["sort"].yes()) sort_by_place(system, job.comm, ids);
  system.topology.for_each_kind([&]<int size>(Links<size>& links) {
    const std::vector<AtomId> members = of_members<AtomId>(links, system.particles, job.comm, ids);
    const auto slots = links.field.write();
    for (std::size_t k = 0; k < members.size(); ++k) slots[k / size].atoms[k % size] = members[k];
  });
  std::ranges::copy(ids, system.particles.id.write().begin());
  job.log.line("Resetting atom IDs ...");
}

/// The bonds within a group, and the pieces that they make.
struct Pieces {
  struct Bond {
    int row;
    AtomId partner;
  };

  std::vector<int> rows;      ///< of the group's atoms
  std::vector<Bond> bonds;    ///< once for each of their atoms, by row
  std::vector<AtomId> label;  ///< by row: the lowest ID of the piece

  Pieces(const Job& job, GroupMask group) : rows(Selection(group).rows(job.system())) {
    const Particles& atoms = job.system().particles;
    const Links<2>& links = job.system().topology.bonds;
    const std::vector<GroupMask> groups =
        of_members<GroupMask>(links, atoms, job.comm, atoms.groups.read().span());
    const auto id = atoms.id.read();
    const auto slots = links.field.read();
    Components components(id.span());
    for (std::size_t slot = 0; slot < slots.span().size(); ++slot) {
      if (!slots[slot].exists() || (groups[2 * slot] & groups[2 * slot + 1] & group) == 0) continue;
      const auto row = static_cast<int>(slot / links.field.width());
      bonds.push_back({row, slots[slot].atoms[slots[slot].atoms[0] == id[row] ? 1 : 0]});
      components.join(components.node_of(id[row]), components.node_of(bonds.back().partner));
    }
    label = components.labels(job.comm);
  }

  [[nodiscard]] auto bonds_of(int row) const { return std::ranges::equal_range(bonds, row, {}, &Bond::row); }
};

/// In the order of their lowest IDs, from 1; 0 for a label of 0.
std::vector<AtomId> numbered_labels(const Job& job, const std::vector<AtomId>& labels) {
  const auto id = job.system().particles.id.read();
  std::vector<AtomId> own;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    if (labels[i] == id[i]) own.push_back(id[i]);
  }
  job.log.line("  number of new molecule IDs = {}", job.comm.sum(std::ssize(own)));
  return look_up<AtomId>(job.comm, own, ordinals(job.comm, own), 1, labels);
}

void reset_molecules(Job& job, const Arguments& arguments) {
  Field<AtomId>& field = job.system().required_molecule();
  const Pieces pieces(job, job.system().groups.find(arguments["group"].word()).bit);
  job.log.line("Resetting molecule IDs ...");
  std::vector<AtomId> labels(pieces.label.size());
  for (const int row : pieces.rows)
    labels[row] = arguments["single"].yes() || !pieces.bonds_of(row).empty() ? pieces.label[row] : 0;
  if (arguments["compress"].yes()) labels = numbered_labels(job, labels);

  const auto molecule = field.write();
  for (const int row : pieces.rows) molecule[row] = 0;
  AtomId largest_outside = 0;
  for (const AtomId other : molecule) largest_outside = std::max(largest_outside, other);
  largest_outside = job.comm.max(largest_outside);
  const AtomId given = arguments["offset"].integer();
  const AtomId offset = arguments["compress"].yes() ? (given < 0 ? largest_outside : given) : 0;
  for (const int row : pieces.rows) molecule[row] = labels[row] == 0 ? 0 : offset + labels[row];
}

/// Walks outwards from the lowest atom of each piece, which stays where it is, and puts each atom next to the
/// one that it is reached from. A round goes as far as a rank can alone.
class Unwrapper {
 public:
  struct Place {
    Vec3 x;
    bool is_reached;
  };

  Unwrapper(const Job& job, const Pieces& pieces) : box_(job.system().box), pieces_(pieces) {
    const auto id = job.system().particles.id.read();
    const IdIndex index(id.span());
    for (const Vec3& x : job.system().particles.x.read()) places_.push_back({x, false});
    std::vector<AtomId> partners;
    for (const Pieces::Bond& bond : pieces.bonds) partners.push_back(bond.partner);
    for (const int row : pieces.rows) {
      if (pieces.label[row] == id[row]) reach(row, places_[row].x, index);
    }
    for (bool goes_on = true; goes_on;) {
      const std::vector<Place> known = look_up<Place>(job.comm, id.span(), places_, 1, partners);
      goes_on = false;
      for (std::size_t k = 0; k < known.size(); ++k) {
        if (!known[k].is_reached || places_[pieces.bonds[k].row].is_reached) continue;
        reach(pieces.bonds[k].row, known[k].x, index);
        goes_on = true;
      }
      goes_on = job.comm.max(goes_on) > 0;
    }
    const std::vector<Place> ends = look_up<Place>(job.comm, id.span(), places_, 1, partners);
    for (std::size_t k = 0; k < ends.size(); ++k) {
      if (!box_.is_minimum_image(ends[k].x - places_[pieces.bonds[k].row].x))
        endless_.push_back(pieces.label[pieces.bonds[k].row]);
    }
  }

  [[nodiscard]] const Vec3& place_of(int row) const { return places_[row].x; }

  /// The labels of pieces that are bonded to their own images, as far as this rank has seen.
  [[nodiscard]] const std::vector<AtomId>& endless() const { return endless_; }

 private:
  void reach(int first_row, const Vec3& from, const IdIndex& index) {
    for (std::vector<std::pair<int, Vec3>> waiting{{first_row, from}}; !waiting.empty();) {
      const auto [row, near] = waiting.back();
      waiting.pop_back();
      if (row < 0 || places_[row].is_reached) continue;
      places_[row] = {places_[row].x - box_.shift(box_.periods_in(places_[row].x - near)), true};
      for (const Pieces::Bond& bond : pieces_.bonds_of(row))
        waiting.emplace_back(index.row_of(bond.partner), places_[row].x);
    }
  }

  const Box& box_;
  const Pieces& pieces_;
  std::vector<Place> places_;
  std::vector<AtomId> endless_;
};

/// For each atom of the group: the image flags of the middle of its piece.
std::vector<Int3> images_of_middles(const Job& job, const Pieces& pieces, const Unwrapper& unwrapped) {
  std::map<AtomId, Extent> own;
  std::vector<AtomId> wanted;
  for (const int row : pieces.rows) {
    own[pieces.label[row]].merge({unwrapped.place_of(row), unwrapped.place_of(row)});
    wanted.push_back(pieces.label[row]);
  }
  struct Part {
    Extent extent;
    AtomId label;
  };
  std::map<int, std::vector<Part>> by_home;
  for (const auto& [label, extent] : own)
    by_home[home_rank(label, job.comm.size())].push_back({extent, label});
  std::map<AtomId, Extent> whole;
  for (const Part& part : job.comm.deliver(by_home)) whole[part.label].merge(part.extent);
  std::vector<AtomId> labels;
  std::vector<Int3> images;
  for (const auto& [label, extent] : whole) {
    Vec3 middle = 0.5 * (extent.lo + extent.hi);
    labels.push_back(label);
    job.system().box.wrap(middle, images.emplace_back());
  }
  return look_up<Int3>(job.comm, labels, images, 1, wanted);
}

void reset_images(Job& job, const Arguments& arguments) {
  System& system = job.system();
  system.wrap_atoms();
  const Pieces pieces(job, system.groups.find(arguments["group"].word()).bit);
  const Unwrapper unwrapped(job, pieces);
  const std::vector<Int3> middles = images_of_middles(job, pieces, unwrapped);
  // How a walk goes round such a piece depends on the ranks.
  const std::vector<char> is_endless = look_up<char>(
      job.comm, unwrapped.endless(), std::vector<char>(unwrapped.endless().size(), 1), 1, pieces.label);
  const auto x = system.particles.x.read();
  const auto image = system.particles.image.write();
  for (std::size_t k = 0; k < pieces.rows.size(); ++k) {
    const int row = pieces.rows[k];
    image[row] =
        is_endless[row] ? Int3{} : system.box.periods_in(unwrapped.place_of(row) - x[row]) - middles[k];
  }
  job.log.line("Resetting image flags ...");
  if (job.comm.sum(std::ssize(unwrapped.endless())) == 0) return;
  job.log.warn(
      "{}: a molecule is bonded to its own periodic image, so no image flags make it whole; its flags are "
      "now 0",
      job.where.name());
}

Syntax id_reset_syntax(std::vector<Parameter> parameters) {
  return Syntax(
      "Numbers the atoms from 1 without gaps.", std::move(parameters),
      {{"sort", {arg::yes_no().otherwise("no")}, "by their places, and not in their present order"}});
}

Syntax molecule_reset_syntax(std::vector<Parameter> parameters) {
  parameters.push_back(arg::word("group"));
  return Syntax("Gives each set of bonded atoms in a group a molecule ID.", std::move(parameters),
                {{"compress",
                  {arg::yes_no().otherwise("yes")},
                  "number them without gaps; otherwise by their lowest atom ID"},
                 {"offset",
                  {arg::integer("N").at_least(-1).at_most(0x1p59).otherwise("-1")},
                  "the numbers follow this; -1 for the largest outside the group"},
                 {"single",
                  {arg::yes_no().otherwise("no")},
                  "an atom without bonds is a molecule too; otherwise it gets 0"}});
}

const bool reset_atoms_registered = commands().add({
    {"reset_atoms", reset_ids, Stage::after_box, Effect::changes_atoms,
     id_reset_syntax({arg::literal("id")})},
    {"reset_atoms", reset_molecules, Stage::after_box, Effect::changes_atoms,
     molecule_reset_syntax({arg::literal("mol")})},
    {"reset_atoms", reset_images, Stage::after_box, Effect::changes_atoms,
     Syntax("Sets image flags that make each molecule whole, with its middle in the box.",
            {arg::literal("image"), arg::word("group")})},
    {"reset_atom_ids", reset_ids, Stage::after_box, Effect::changes_atoms, id_reset_syntax({})},
    {"reset_mol_ids", reset_molecules, Stage::after_box, Effect::changes_atoms, molecule_reset_syntax({})},
});

}  // namespace
}  // namespace mote
