#include "method/body_virial.h"

namespace mote {
namespace {

/// The force per mass that carries the places of a body along with a force and a torque on it.
struct SharedWrench {
  Vec3 of_centre;
  BodyAxes of_places;

  MOTE_INLINE SharedWrench(const RigidBody& body, const Quaternion& orientation, const Wrench& wrench)
      : of_centre(wrench.force / body.mass),
        of_places(BodyAxes::of(orientation).spun_by(FreeRotor(wrench.torque, body.moments).spin_at(orientation))) {}

  MOTE_INLINE Vec3 operator()(const Vec3& place) const { return of_centre + of_places(place); }
};

}  // namespace

void set_first_reactions(const System& system, BodyTable& table, BodyMembers& members, bool follows_lammps) {
  const Rows<RigidBody> bodies = table.view();
  const Box box = system.box;
  for_each(
      "bodies: no earlier step", table.size(), KOKKOS_LAMBDA(int k) {
        RigidBody& body = bodies[k];
        body.earlier_orientation = body.orientation;
        body.earlier_added = body.added;
        body.centre_virial = {};
        if (follows_lammps) add_to_virial(body.centre_virial, virial_arm_of(body, box), -1 * body.load.force);
      });

  const Rows<const Vec3> place = members.place->view();
  const Rows<const Vec3> f = system.particles.f.view();
  const Rows<const double> mass = system.particles.mass.view();
  const Rows<Vec3> first = members.first_reaction->view();
  const Rows<Vec3> second = members.second_reaction->view();
  const double to_force = 1 / system.units.velocity_per_ft_m();
  table.for_each_piece(
      "bodies: first reactions", KOKKOS_LAMBDA(const RigidBody& body, const BodyAtoms& rows) {
        Wrench drive = body.drive();
        drive.torque -= to_force * cross(body.spin, body.momentum);
        const SharedWrench carried(body, body.orientation, follows_lammps ? body.added : drive);
        const BodyAxes inwards = BodyAxes::of(body.orientation).spun_by(body.spin).spun_by(to_force * body.spin);
        for (const int i : rows) {
          const Vec3 rest = follows_lammps ? second[i] : mass[i] * inwards(place[i]) - f[i];
          first[i] = second[i] = rest + mass[i] * carried(place[i]);
        }
      });
}

Rows<const AtomVirial> virials_of_members(const System& system, const BodyTable& table, const BodyMembers& members,
                                          Buffer<AtomVirial>& buffer) {
  const Rows<AtomVirial> virials = buffer.zeroed(system.particles.count());
  const Rows<const Vec3> place = members.place->view();
  const Rows<const double> mass = system.particles.mass.view();
  const Rows<const Vec3> first = members.first_reaction->view();
  const Rows<const Vec3> second = members.second_reaction->view();
  table.for_each_piece(
      "bodies: virial", KOKKOS_LAMBDA(const RigidBody& body, const BodyAtoms& rows) {
        if (body.mass == 0) return;
        const BodyAxes earlier = BodyAxes::of(body.earlier_orientation);
        const BodyAxes present = BodyAxes::of(body.orientation);
        const SharedWrench added_earlier(body, body.earlier_orientation, body.earlier_added);
        const SharedWrench added(body, body.orientation, body.added);
        const double share = 1 / static_cast<double>(body.atoms);
        for (const int i : rows) {
          for (int k = 0; k < 6; ++k) virials[i][k] = share * body.centre_virial[k];
          add_to_virial(virials[i], 0.5 * earlier(place[i]), first[i] - mass[i] * added_earlier(place[i]));
          add_to_virial(virials[i], 0.5 * present(place[i]), second[i] - mass[i] * added(place[i]));
        }
      });
  return virials;
}

}  // namespace mote
