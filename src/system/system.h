#pragma once

#include <vector>

#include "core/box.h"
#include "core/clock.h"
#include "core/limits.h"
#include "core/quaternion.h"
#include "core/units.h"
#include "deck/arguments.h"
#include "system/atom_style.h"
#include "system/free_axes.h"
#include "system/groups.h"
#include "system/lattice.h"
#include "system/molecule.h"
#include "system/particles.h"
#include "system/region.h"
#include "system/spread_tables.h"
#include "system/topology.h"
#include "system/type_labels.h"

namespace mote {

/// What is simulated: the box and this rank's share of the atoms. It knows neither forces nor other ranks.
struct System {
  Units units = Units::named("lj");
  Clock clock{units.default_timestep};
  AtomStyle style;
  Box box;
  Particles particles;
  Topology topology{particles};
  Groups groups;
  Regions regions;
  Lattice lattice;
  SpreadTables tables;
  TypeLabels labels;
  MoleculeTemplates templates;

  std::int64_t total_atoms = 0;
  std::vector<double> type_masses;  ///< by type, from 1; 0 until it is set

  /// By the deck's fixes. Modify keeps it up to date.
  FrozenGroups frozen{};
  [[nodiscard]] FreeAxes free_axes() const;

  /// The groups of virtual sites. Their masses are scaled down so far that they count in no sum over other
  /// atoms, and still weigh the sites among themselves.
  [[nodiscard]] GroupMask sites() const { return sites_; }
  void set_sites(GroupMask groups);

  /// Counts the commands that may have changed anything.
  std::uint64_t edits = 0;

  /// Counts those of them that changed atoms or the box.
  std::uint64_t atom_edits = 0;

  /// Counts the list builds, at which atoms change their rank and row. Until it or `edits` moves, each owned
  /// atom keeps its row.
  std::uint64_t arrangements = 0;

  /// Counts all changes of state, so that computes know when their last value still holds.
  std::uint64_t revision = 0;

  /// Fixes the number of types and the atom style's fields.
  void create_box(const Extent& bounds, const ByKind<int>& types);
  [[nodiscard]] bool has_box() const { return !type_masses.empty(); }
  [[nodiscard]] int atom_types() const { return has_box() ? static_cast<int>(type_masses.size()) - 1 : 0; }
  [[nodiscard]] int type_count(Typed kind) const;

  /// The types that a word of the deck names: a number, a label or a range such as 2*4.
  [[nodiscard]] IndexRange types_named(Typed kind, std::string_view word) const;
  [[nodiscard]] int type_named(Typed kind, std::string_view word) const;

  /// The length of one unit along each axis, for `units box` or `units lattice`.
  [[nodiscard]] Vec3 distance_unit(std::string_view name) const {
    return name == "box" ? Vec3{1, 1, 1} : lattice.spacing();
  }

  // Null unless the atom style has them.
  [[nodiscard]] Field<AtomId>* molecule() const { return particles.find<AtomId>("molecule"); }
  [[nodiscard]] Field<double>* charge() const { return particles.find<double>("charge"); }
  [[nodiscard]] Field<double>* own_mass() const { return particles.find<double>("rmass"); }
  [[nodiscard]] Field<double>* radius() const { return particles.find<double>("radius"); }
  [[nodiscard]] Field<Vec3>* half_axes() const { return particles.find<Vec3>("half axes"); }
  [[nodiscard]] Field<Quaternion>* orientation() const { return particles.find<Quaternion>("orientation"); }
  [[nodiscard]] Field<Vec3>* dipole() const { return particles.find<Vec3>("dipole"); }
  [[nodiscard]] Field<Vec3>* omega() const { return particles.find<Vec3>("omega"); }
  [[nodiscard]] Field<Vec3>* angular_momentum() const { return particles.find<Vec3>("angular momentum"); }
  [[nodiscard]] Field<Vec3>* spin() const { return style.sphere ? omega() : angular_momentum(); }
  [[nodiscard]] Field<Vec3>* torque() const { return particles.find<Vec3>("torque"); }

  // These fail instead.
  [[nodiscard]] Field<AtomId>& required_molecule() const;
  [[nodiscard]] Field<double>& required_charge() const;

  /// Gives each atom its own mass or its type's, unless nothing has changed since; fails if a type has none.
  void assign_masses();

  /// Gives new atoms, from this row on, LAMMPS's defaults where those are not zero.
  void set_defaults_from(int row) const;

  void wrap_atoms();

  /// Puts the box and all positions on the grid of Box::snap_to_grid().
  void snap_to_grid(double reach);

  /// Box::dilate() within a run, with the atoms of a group carried along.
  void dilate(const Vec3& factors, const Vec3& fixed_point, GroupMask group);

  /// Call this before and after changing atoms or the box between runs. It wraps what the last run left
  /// outside.
  void note_edit();

  /// The same for anything else, whether or not its value is new.
  void note_setting() {
    ++edits;
    ++revision;
  }

  /// All but the atoms.
  void keep(State& state);

 private:
  void add_style_fields();
  GroupMask sites_ = 0;
  std::optional<std::uint64_t> masses_assigned_at_;
  std::uint64_t last_edit_tick_ = 0;
};

}  // namespace mote
