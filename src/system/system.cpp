#include "system/system.h"

#include "core/error.h"

namespace mote {

void System::create_box(const Extent& bounds, int types) {
  if (box.dimension == 2 && (bounds.lo.z > 0 || bounds.hi.z < 0)) {
    fail("the z bounds of a 2d box must enclose 0; use -0.5 and 0.5");
  }
  box.define(bounds);
  type_masses.assign(types + 1, 0);
  if (style.molecule) particles.add<AtomId>("molecule");
  if (style.charge) particles.add<double>("charge");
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

void System::assign_masses() {
  if (masses_assigned_at_ == edits) return;
  if (const Field<double>* own = particles.find<double>("rmass")) {
    copy_rows(particles.mass.raw(), own->raw(), sizeof(double), particles.count());
    masses_assigned_at_ = edits;
    return;
  }
  for (int type = 1; type <= atom_types(); ++type) {
    if (type_masses[type] == 0) fail("atom type {0} has no mass; set it with 'mass {0} VALUE'", type);
  }
  Buffer<double> table;
  const Rows<const double> of_type = table.assign(type_masses);
  const Rows<const int> type = particles.type.view();
  const Rows<double> mass = particles.mass.view();
  for_each("assign masses", particles.count(), KOKKOS_LAMBDA(int i) { mass[i] = of_type[type[i]]; });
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

void System::note_edit() {
  ++edits;
  ++revision;
  if (std::exchange(last_edit_tick_, clock.noise_tick()) != clock.noise_tick()) wrap_atoms();
}

}  // namespace mote
