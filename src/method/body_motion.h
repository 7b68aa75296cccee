#pragma once

#include "method/body_members.h"
#include "method/body_pose.h"
#include "method/body_table.h"

namespace mote {

/// What a thermostat or a barostat does to the bodies in each half step.
struct BodyScaling {
  Vec3 translation{1, 1, 1};
  double rotation = 1;
  Vec3 drift{1, 1, 1};  ///< a factor for the way that a centre goes in the step
};

/// The kernels of a step: from atoms to bodies, the bodies' own motion, and back to the atoms. The table must
/// have followed the atoms.
class BodyMotion {
 public:
  BodyMotion(System& system, BodyTable& table, BodyMembers& members)
      : system_(system), table_(table), members_(members) {}

  /// Sets each body's load.
  void sum_forces();

  /// Gives the bodies the momentum by which their atoms differ from moving with them.
  void take_up_velocities();

  /// Carries the centres along with a box that has been stretched, and perhaps slows them to match.
  void follow_stretch(const Box& before, bool slows);

  /// Those whose atoms are in the group, which must hold all of them or none.
  void shift(GroupMask group, const Vec3& distance, const Int3& periods);

  /// Stops each body's translation, or else its rotation.
  void stop(bool translation);

  /// How the bodies tumble between two kicks, unless they are slender.
  enum class Turning { extrapolated, split };

  /// The two halves of a step, which end with place_atoms(). With a `reaction`, the force that scales a
  /// centre's velocity counts in the virial too.
  void kick_and_move(const BodyScaling& scaling, Turning turning, Field<Vec3>* reaction);
  void kick(const BodyScaling& scaling, Field<Vec3>* reaction);

  enum class Placing { velocities, all };

  /// Makes the atoms move with their bodies. `reaction` gets the force that this takes in half a step.
  void place_atoms(Placing what, Field<Vec3>* reaction = nullptr);

  /// Whether an atom of this rank is not where its body would put it.
  [[nodiscard]] bool has_stray_atoms();

  // Parts of the above.
  Rows<const BodyPose> poses();
  void place_posed_atoms(Placing what, Field<Vec3>* reaction);
  void turn_members(Placing what);

 private:
  Rows<BodyPose> room_for_poses();

  System& system_;
  BodyTable& table_;
  BodyMembers& members_;
  BodyTable::Sums<WrenchSum> sums_;
  Buffer<BodyPose> poses_;
  std::optional<std::uint64_t> posed_table_;  // the version whose axes they have
};

}  // namespace mote
