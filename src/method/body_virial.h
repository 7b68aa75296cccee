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
/// the box that is nearest to the origin gives its numbers in the usual boxes, and keeps them small in
/// others.
MOTE_INLINE Vec3 virial_arm_of(const RigidBody& body, const Box& box) {
  Vec3 arm = body.centre;
  for (int axis = 0; axis < 3; ++axis) arm[axis] -= ::fmin(::fmax(0.0, box.lo()[axis]), box.hi()[axis]);
  return arm;
}

/// The virial of the forces that keep bodies rigid, in one of two forms with the same mean.
///
/// The atomic form is LAMMPS's: each atom's reactions in the two half kicks of the last step. It lags by half
/// a step, and under a bath it has the hotter velocities of half steps. The molecular form takes the atoms'
/// arms and rotation out of the pressure exactly, which leaves that of the centres.
class BodyVirial {
 public:
  BodyVirial(System& system, const Identity& fix)
      : system_(system),
        first_(system.particles, fix.field_name("first force for the virial")),
        second_(system.particles, fix.field_name("second force for the virial")) {}

  /// For the atomic form: where the reactions of the half kicks go.
  [[nodiscard]] Field<Vec3>* first_reactions() { return &*first_; }
  [[nodiscard]] Field<Vec3>* second_reactions();

  /// Before any step, LAMMPS takes for both the impulses that have made the atoms move rigidly.
  void repeat_second_reactions(BodyTable& table);

  /// For the molecular form, which needs a copy of the forces if a bath is about to change them.
  void note_forces(bool will_be_replaced);

  /// For each owned atom. It lasts until the next call.
  Rows<const AtomVirial> of_atoms(const BodyTable& table, const BodyMembers& members);

  void keep(State& state) { state("form", form_); }

 private:
  enum class Form { molecular, molecular_from_copy, atomic };

  const System& system_;
  ScopedField<Vec3> first_;
  ScopedField<Vec3> second_;
  Form form_ = Form::molecular;
  Buffer<AtomVirial> virials_;
};

}  // namespace mote
