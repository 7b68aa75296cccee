#include "method/body_virial.h"

namespace mote {

Field<Vec3>* BodyVirial::second_reactions() {
  form_ = Form::atomic;
  return &*second_;
}

void BodyVirial::repeat_second_reactions(BodyTable& table) {
  copy_rows(first_->raw(), second_->raw(), sizeof(Vec3), system_.particles.count());
  const Rows<RigidBody> bodies = table.view();
  const Box box = system_.box;
  for_each(
      "bodies: first virial", table.size(), KOKKOS_LAMBDA(int k) {
        add_to_virial(bodies[k].centre_virial, virial_arm_of(bodies[k], box), -1 * bodies[k].load.force);
      });
}

void BodyVirial::note_forces(bool will_be_replaced) {
  form_ = will_be_replaced ? Form::molecular_from_copy : Form::molecular;
  if (will_be_replaced)
    copy_rows(first_->raw(), system_.particles.f.raw(), sizeof(Vec3), system_.particles.count());
}

Rows<const AtomVirial> BodyVirial::of_atoms(const BodyTable& table, const BodyMembers& members) {
  const Rows<AtomVirial> virials = virials_.zeroed(system_.particles.count());
  const Rows<const Vec3> place = members.place->view();
  const Rows<const double> mass = system_.particles.mass.view();
  const Rows<const Vec3> first = (form_ == Form::molecular ? system_.particles.f : *first_).view();
  const Rows<const Vec3> second = second_->view();
  const double to_energy = system_.units.energy_per_mv2;
  const bool is_molecular = form_ != Form::atomic;
  table.for_each_piece(
      "bodies: virial", KOKKOS_LAMBDA(const RigidBody& body, const BodyAtoms& rows) {
        if (body.mass == 0) return;
        const BodyAxes earlier = BodyAxes::of(body.earlier_orientation);
        const BodyAxes present = BodyAxes::of(body.orientation);
        const BodyAxes spun = present.spun_by(body.spin);
        const double share = 1 / static_cast<double>(body.atoms);
        for (const int i : rows) {
          AtomVirial& virial = virials[i];
          const Vec3 half_arm = 0.5 * present(place[i]);
          if (is_molecular) {
            add_to_virial(virial, half_arm, -1 * first[i]);
            add_to_virial(virial, -1 * first[i], half_arm);
            add_to_virial(virial, spun(place[i]), (-to_energy * mass[i]) * spun(place[i]));
            continue;
          }
          for (int k = 0; k < 6; ++k) virial[k] = share * body.centre_virial[k];
          add_to_virial(virial, 0.5 * earlier(place[i]), first[i]);
          add_to_virial(virial, half_arm, second[i]);
        }
      });
  return virials;
}

}  // namespace mote
