#include "method/held_links.h"

#include <algorithm>

#include "collective/link_editing.h"
#include "comm/components.h"

namespace mote {
namespace {

/// How far an atom's mass may lie from a listed one.
constexpr double listed_mass_margin = 0.1;

struct ConstraintChecksum {
  std::uint64_t value = 0;

  void add(AtomId atom, AtomId partner) {
    const std::uint64_t mixed = static_cast<std::uint64_t>(atom) * 0x9E3779B97F4A7C15U + partner;
    value += (mixed ^ mixed >> 31U) * mixed;
  }
  void merge(const ConstraintChecksum& other) { value += other.value; }
};

}  // namespace

HeldLinks::HeldLinks(System& system, const Communicator& comm, const std::string& name, Choice choice)
    : system_(system),
      comm_(comm),
      choice_(std::move(choice)),
      clusters_(system, comm, name + "clusters"),
      held_bonds_(system.particles, name + "held bonds", 0),
      held_angles_(system.particles, name + "held angles", 0),
      constraints_(system.particles, name + "constraints", 0) {
  held_bonds_->is_derived = held_angles_->is_derived = constraints_->is_derived = true;
}

Rows<const int> HeldLinks::held_slots(Typed kind) {
  follow_edits();
  return (kind == Typed::bond ? held_bonds_ : held_angles_)->view();
}

void HeldLinks::follow_edits() {
  if (!clusters_.needs_labels()) return;
  std::vector<Tie> ties = find_bonds();
  keep_one_per_pair(ties);
  if (!choice_.angle_types.empty()) add_angles(ties);
  store(ties);
  label_clusters(ties);
  ++searches_;
}

// A bond goes before an angle that spans the same two atoms.
void HeldLinks::keep_one_per_pair(std::vector<Tie>& ties) {
  std::ranges::sort(ties);
  const auto pair_of = [](const Tie& tie) { return std::pair(tie.row, tie.partner); };
  ties.erase(std::ranges::unique(ties, {}, pair_of).begin(), ties.end());
}

std::vector<HeldLinks::Tie> HeldLinks::find_bonds() {
  struct Candidate {
    bool is_in_group;
    bool is_listed;
  };
  if (!choice_.masses.empty()) system_.assign_masses();
  const Particles& atoms = system_.particles;
  const auto id = atoms.id.read();
  const auto type = atoms.type.read();
  const auto mass = atoms.mass.read();
  const auto groups = atoms.groups.read();
  std::vector<Candidate> candidates;
  for (int i = 0; i < atoms.count(); ++i) {
    const auto fits = [&](double listed) { return std::abs(mass[i] - listed) <= listed_mass_margin; };
    candidates.push_back({(groups[i] & choice_.group) != 0,
                          choice_.atom_types.contains(type[i]) || std::ranges::any_of(choice_.masses, fits)});
  }

  const Links<2>& bonds = system_.topology.bonds;
  const std::vector<Candidate> ends = of_members<Candidate>(bonds, atoms, comm_, candidates);
  const auto slots = bonds.field.read();
  held_bonds_->set_width(bonds.field.width());
  const auto is_held = held_bonds_->write();
  std::vector<Tie> ties;
  for (std::size_t slot = 0; slot < slots.span().size(); ++slot) {
    const Link<2>& bond = slots[slot];
    const Candidate& first = ends[2 * slot];
    const Candidate& second = ends[2 * slot + 1];
    const auto bond_type = static_cast<int>(bond.type);
    is_held[slot] = bond.acts() && first.is_in_group && second.is_in_group &&
                    (first.is_listed || second.is_listed || choice_.bond_types.contains(bond_type));
    const auto row = static_cast<int>(slot / bonds.field.width());
    if (is_held[slot] != 0)
      ties.push_back({row, bond.atoms[bond.atoms[0] == id[row] ? 1 : 0], {0, bond_type}});
  }
  return ties;
}

void HeldLinks::add_angles(std::vector<Tie>& ties) {
  const Particles& atoms = system_.particles;
  std::vector<int> bond_counts(atoms.count());
  for (const Tie& tie : ties) ++bond_counts[tie.row];
  std::vector<Hinge> own_hinges(atoms.count());
  for (std::size_t k = 0; k < ties.size(); k += bond_counts[ties[k].row]) {
    if (bond_counts[ties[k].row] != 2) continue;
    own_hinges[ties[k].row] = {{ties[k].partner, ties[k + 1].partner},
                               {ties[k].kind.bond_type, ties[k + 1].kind.bond_type}};
  }

  const Links<3>& angles = system_.topology.angles;
  const auto id = atoms.id.read();
  const auto slots = angles.field.read();
  std::vector<AtomId> vertices;
  for (const Link<3>& angle : slots) vertices.push_back(angle.atoms[1]);
  const std::vector<Hinge> hinges = look_up<Hinge>(comm_, id.span(), own_hinges, 1, vertices);
  held_angles_->set_width(angles.field.width());
  const auto is_held = held_angles_->write();
  for (std::size_t slot = 0; slot < vertices.size(); ++slot) {
    const Link<3>& angle = slots[slot];
    const auto angle_type = static_cast<int>(angle.type);
    const auto [low, high] = std::minmax(angle.atoms[0], angle.atoms[2]);
    is_held[slot] = angle.acts() && choice_.angle_types.contains(angle_type) &&
                    hinges[slot].partners == std::array{low, high};
    const auto row = static_cast<int>(slot / angles.field.width());
    if (is_held[slot] == 0 || id[row] != low) continue;
    const auto [one_type, other_type] = std::minmax(hinges[slot].bond_types[0], hinges[slot].bond_types[1]);
    ties.push_back({row, high, {angle_type, one_type, other_type}, vertices[slot]});
  }
  keep_one_per_pair(ties);
}

void HeldLinks::store(const std::vector<Tie>& ties) {
  const auto id = system_.particles.id.read();
  std::set<ConstraintKind> kinds;
  std::vector<int> used(system_.particles.count());
  int width = 0;
  ConstraintChecksum checksum;
  for (const Tie& tie : ties) {
    if (tie.partner < id[tie.row]) continue;
    kinds.insert(tie.kind);
    width = std::max(width, ++used[tie.row]);
    checksum.add(id[tie.row], tie.partner);
  }
  for (const ConstraintKind& kind : comm_.share<ConstraintKind>({kinds.begin(), kinds.end()}))
    kinds.insert(kind);
  kinds_.assign(kinds.begin(), kinds.end());
  checksum_ = comm_.merged(checksum).value;

  constraints_->set_width(static_cast<int>(comm_.max(width)));
  constraints_->zero();
  const auto slots = constraints_->write();
  std::ranges::fill(used, 0);
  for (const Tie& tie : ties) {
    if (tie.partner < id[tie.row]) continue;
    slots[static_cast<std::size_t>(tie.row) * constraints_->width() + used[tie.row]++] = {
        tie.partner, tie.vertex, std::ranges::lower_bound(kinds_, tie.kind) - kinds_.begin()};
  }
}

void HeldLinks::label_clusters(const std::vector<Tie>& ties) {
  const auto id = system_.particles.id.read();
  std::vector<int> rows;
  std::vector<AtomId> ids;
  for (const Tie& tie : ties) {
    if (!rows.empty() && rows.back() == tie.row) continue;
    rows.push_back(tie.row);
    ids.push_back(id[tie.row]);
  }
  Components graph(ids);
  for (const Tie& tie : ties) graph.join(graph.node_of(id[tie.row]), graph.node_of(tie.partner));
  const std::vector<AtomId> lowest_ids = graph.labels(comm_);
  std::vector<AtomId> labels(system_.particles.count());
  for (std::size_t k = 0; k < rows.size(); ++k) labels[rows[k]] = lowest_ids[k];
  clusters_.label(labels);
}

}  // namespace mote
