#pragma once

#include <set>

#include "collective/assembly.h"
#include "force/link_holder.h"

namespace mote {

/// What the length of a constraint follows from: a bond's type, or those of an angle and its two bonds.
struct ConstraintKind {
  int angle_type = 0;
  int bond_type = 0;
  int other_bond_type = 0;

  auto operator<=>(const ConstraintKind&) const = default;
};

/// A fixed distance, as that one of its two atoms carries it which has the lower ID.
struct Constraint {
  using Number = std::int64_t;

  AtomId partner = 0;  ///< 0 for an unused slot
  AtomId vertex = 0;   ///< the middle atom, if it holds an angle
  std::int64_t kind = 0;
};

/// The bonds and angles that a fix holds, and the clusters that they join the atoms into. All of it follows
/// from the deck's choice and the present topology, so there is nothing to save.
class HeldLinks final : public LinkHolder {
 public:
  /// A bond within the group is held if its type, or the type or mass of one of its atoms, is listed. An
  /// angle is held if its type is listed, and its two bonds are the only held ones of its middle atom.
  struct Choice {
    GroupMask group = 0;
    std::set<int> bond_types;
    std::set<int> angle_types;
    std::set<int> atom_types;
    std::vector<double> masses;
  };

  /// The names of its per-atom fields begin with `name`.
  HeldLinks(System& system, const Communicator& comm, const std::string& name, Choice choice);

  Rows<const int> held_slots(Typed kind) override;

  /// Finds them anew if the atoms may have been edited. All ranks call it together, before what follows.
  void follow_edits();

  [[nodiscard]] Assembly& clusters() { return clusters_; }
  [[nodiscard]] const Field<Constraint>& constraints() const { return *constraints_; }

  /// All that occur on any rank, sorted. Constraint::kind is an index into these.
  [[nodiscard]] const std::vector<ConstraintKind>& kinds() const { return kinds_; }

  /// How often they have been found.
  [[nodiscard]] std::uint64_t searches() const { return searches_; }

  /// Of all constraints; it changes when they do.
  [[nodiscard]] std::uint64_t checksum() const { return checksum_; }

 private:
  /// The held bonds of an atom, if they lead to exactly two others.
  struct Hinge {
    std::array<AtomId, 2> partners{};
    std::array<int, 2> bond_types{};
  };

  /// A constraint, from one of its owned atoms.
  struct Tie {
    int row;
    AtomId partner;
    ConstraintKind kind;
    AtomId vertex = 0;

    auto operator<=>(const Tie&) const = default;
  };

  static void keep_one_per_pair(std::vector<Tie>& ties);
  std::vector<Tie> find_bonds();
  void add_angles(std::vector<Tie>& ties);
  void store(const std::vector<Tie>& ties);
  void label_clusters(const std::vector<Tie>& ties);

  System& system_;
  const Communicator& comm_;
  Choice choice_;
  Assembly clusters_;
  ScopedField<int> held_bonds_;
  ScopedField<int> held_angles_;
  ScopedField<Constraint> constraints_;
  std::vector<ConstraintKind> kinds_;
  std::uint64_t searches_ = 0;
  std::uint64_t checksum_ = 0;
};

}  // namespace mote
