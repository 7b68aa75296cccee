#include "system/system.h"

#include "core/error.h"

namespace mote {

void System::create_box(const Extent& bounds, const ByKind<int>& types) {
  if (box.dimension == 2 && (bounds.lo.z > 0 || bounds.hi.z < 0)) {
    fail("the z bounds of a 2d box must enclose 0; use -0.5 and 0.5");
  }
  box.define(bounds);
  type_masses.assign(types[Typed::atom] + 1, 0);
  topology.for_each_kind(
      [&](LinkKind& links) { links.types = style.has(links.kind) ? types[links.kind] : 0; });
  add_style_fields();
}

int System::type_count(Typed kind) const {
  return kind == Typed::atom ? atom_types() : topology.of(kind).types;
}

IndexRange System::types_named(Typed kind, std::string_view word) const {
  return IndexRange::parse(labels.as_number(kind, word), type_count(kind),
                           fmt::format("{} type", name_of(kind)));
}

int System::type_named(Typed kind, std::string_view word) const {
  return IndexRange::single(labels.as_number(kind, word), type_count(kind),
                            fmt::format("{} type", name_of(kind)));
}

void System::add_style_fields() {
  if ((style.molecule && molecule()) || (style.charge && charge()) || (style.has_size() && own_mass())) {
    fail("atom_style {} already has a property that a fix property/atom adds; remove it from the fix",
         style.name);
  }
  if (style.molecule) particles.add<AtomId>("molecule");
  if (style.charge) particles.add<double>("charge");
  if (style.has_size()) particles.add<double>("rmass");
  if (style.rotates()) particles.add<Vec3>("torque");
  if (style.dipole) particles.add<Vec3>("dipole");
  if (style.sphere) {
    particles.add<double>("radius");
    particles.add<Vec3>("omega");
  }
  if (style.ellipsoid) {
    particles.add<Vec3>("half axes");
    particles.add<Quaternion>("orientation");
    particles.add<Vec3>("angular momentum");
  }
}

void System::set_defaults_from(int row) const {
  constexpr double default_radius = 0.5;
  if (style.sphere) std::ranges::fill(radius()->write_from(row).span(), default_radius);
  if (style.ellipsoid) std::ranges::fill(orientation()->write_from(row).span(), Quaternion());
  if (style.has_size()) {
    std::ranges::fill(own_mass()->write_from(row).span(),
                      mass_per_density(style.sphere ? default_radius : 0));
  }
}

FreeAxes System::free_axes() const {
  FrozenGroups groups = frozen;
  if (box.dimension == 2) groups[2] = groups[3] = groups[4] = Groups::all;
  return {particles, groups};
}

Field<AtomId>& System::required_molecule() const {
  if (!molecule()) {
    fail("atom_style {} has no molecule IDs; use atom_style bond, angle, molecular or full", style.name);
  }
  return *molecule();
}

Field<double>& System::required_charge() const {
  if (!charge()) fail("atom_style {} has no charges; use atom_style charge or full", style.name);
  return *charge();
}

void System::set_sites(GroupMask groups) {
  if (std::exchange(sites_, groups) != groups) masses_assigned_at_.reset();
}

void System::assign_masses() {
  if (masses_assigned_at_ == edits) return;
  const Rows<double> mass = particles.mass.view();
  if (const Field<double>* own = own_mass()) {
    copy_rows(particles.mass.raw(), own->raw(), sizeof(double), particles.count());
  } else {
    for (int type = 1; type <= atom_types(); ++type) {
      if (type_masses[type] == 0) fail("atom type {0} has no mass; set it with 'mass {0} VALUE'", type);
    }
    Buffer<double> table;
    const Rows<const double> of_type = table.assign(type_masses);
    const Rows<const int> type = particles.type.view();
    for_each("assign masses", particles.count(), KOKKOS_LAMBDA(int i) { mass[i] = of_type[type[i]]; });
  }
  if (sites_ != 0)
    for_each_in(particles, sites_, "lighten sites", KOKKOS_LAMBDA(int i) { mass[i] *= 1e-40; });
  masses_assigned_at_ = edits;
}

void System::wrap_atoms() {
  const Box bounds = box;
  const Rows<Vec3> x = particles.x.view();
  const Rows<Int3> image = particles.image.view();
  for_each("wrap", particles.count(), KOKKOS_LAMBDA(int i) { bounds.wrap(x[i], image[i]); });
}

void System::snap_to_grid(double reach) {
  wrap_atoms();
  box.snap_to_grid(reach);
  const Box snapped = box;
  const Rows<Vec3> x = particles.x.view();
  for_each("snap to grid", particles.count(), KOKKOS_LAMBDA(int i) { x[i] = snapped.on_grid(x[i]); });
}

void System::dilate(const Vec3& factors, const Vec3& fixed_point, GroupMask group) {
  const Box before = box;
  box.dilate(factors, fixed_point);
  const Box after = box;
  const Rows<Vec3> x = particles.x.view();
  const Rows<const GroupMask> groups = particles.groups.view();
  const Vec3 excess = factors - Vec3{1, 1, 1};
  // The wrapped position is stretched, so that the rounding does not depend on when the atom was last
  // wrapped.
  for_each(
      "dilate", particles.count(), KOKKOS_LAMBDA(int i) {
        Vec3 place = x[i];
        Int3 crossings;
        before.wrap(place, crossings);
        if ((groups[i] & group) != 0) place += times(excess, place - fixed_point);
        x[i] = after.on_grid(place) + after.shift(crossings);
      });
  ++revision;
}

void System::note_edit() {
  note_setting();
  ++atom_edits;
  if (std::exchange(last_edit_tick_, clock.noise_tick()) != clock.noise_tick()) wrap_atoms();
}

void System::keep(State& state) {
  std::string unit_name(units.name);
  std::string style_name(style.name);
  state("units", unit_name);
  state("atom style", style_name);
  state("clock", clock);
  state("box", box);
  state("atoms", total_atoms);
  state("masses", type_masses);
  topology.keep(state);
  state("groups", groups);
  labels.keep(state["type labels"]);
  state("atom edits", atom_edits);
  if (state.is_checkpoint()) {
    state("regions", regions);
    state("lattice", lattice);
    if (!state.loads() || state.has("templates")) state("templates", templates);
  }
  if (!state.loads()) return;
  state.require(total_atoms >= 0 && atom_types() >= 1 && atom_types() <= most_atom_types, "masses");
  units = Units::named(unit_name);
  style = AtomStyle::named(style_name);
  add_style_fields();
  note_setting();
}

}  // namespace mote
