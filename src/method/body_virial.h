// The virial of the forces that keep bodies rigid.
#pragma once

#include "method/body_members.h"
#include "method/body_table.h"

namespace mote {

/// Adds to xx, yy, zz, xy, xz and yz.
MOTE_INLINE void add_to_virial(AtomVirial& virial, const Vec3& arm, const Vec3& force) {
  const AtomVirial terms{arm.x * force.x, arm.y * force.y, arm.z * force.z,
                         arm.x * force.y, arm.x * force.z, arm.y * force.z};
  for (int k = 0; k < 6; ++k) virial[k] += terms[k];
}

/// LAMMPS counts some forces on whole bodies, with their centres as arms. Measuring those from the point of
/// the box that is nearest to the origin gives its numbers in the usual boxes, and keeps them small in others.
MOTE_INLINE Vec3 virial_arm_of(const RigidBody& body, const Box& box) {
  Vec3 arm = body.centre;
  for (int axis = 0; axis < 3; ++axis) arm[axis] -= ::fmin(::fmax(0.0, box.lo()[axis]), box.hi()[axis]);
  return arm;
}

/// Sets the reactions before a run's first step, when there is no last one to take them from. With
/// `follows_lammps`, they are the impulses in second_reaction that have made the atoms move rigidly.
void set_first_reactions(const System& system, BodyTable& table, BodyMembers& members, bool follows_lammps);

/// For each owned atom: the mean over both ends of the last step, without the fix's own bath and gravity.
Rows<const AtomVirial> virials_of_members(const System& system, const BodyTable& table, const BodyMembers& members,
                                          Buffer<AtomVirial>& buffer);

}  // namespace mote
