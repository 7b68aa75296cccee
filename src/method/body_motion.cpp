#include "method/body_motion.h"

#include "KOKKOS/simd.h"
#include "KOKKOS/totals.h"
#include "method/body_virial.h"
#include "system/rotors.h"

namespace mote {
namespace {

/// Such a body may spin about its long axis by much in one step.
MOTE_INLINE bool is_slender(const RigidBody& body, const Box& box) {
  return box.dimension == 3 && body.moments.x > 0 && body.moments.x < 0.01 * body.moments.y;
}

using simd::Row;

/// Where the bodies put their atoms. On the grid, that does not depend on when those were last wrapped.
struct MemberPositions {
  Box box;
  Rows<const Int3> image;

  explicit MemberPositions(const System& system) : box(system.box), image(system.particles.image.view()) {}

  MOTE_INLINE void set(Vec3& x, int i, const BodyPose& pose, const Vec3& place) const {
    const Row offset = simd::load(box.grid_offset());
    simd::store(x, (simd::load(pose.centre) + mapped(pose.axes, place) + offset) - offset);
    const Int3 apart = pose.image - image[i];
    if ((apart.x | apart.y | apart.z) != 0) x += box.shift(apart);
  }
};

/// BinnedSums::add() for term(0) to term(count - 1) together. `largest` has their largest magnitudes.
template <class Term>
MOTE_INLINE void add_all(BinnedSums<3>& total, const Row& largest, int count, const Term& term) {
  Vec3 lanes;
  simd::store(lanes, largest);
  total.make_room_for(
      larger(biased_exponent(lanes.x), larger(biased_exponent(lanes.y), biased_exponent(lanes.z))));
  static_assert(BinnedSums<3>::kept == 3);
  const Row high = simd::row_of(total.offset_at(0));
  const Row middle = simd::row_of(total.offset_at(1));
  const Row low = simd::row_of(total.offset_at(2));
  std::array sums{simd::row_of(0), simd::row_of(0), simd::row_of(0)};
  for (int k = 0; k < count; ++k) {
    const Row first = (term(k) + high) - high;
    const Row rest = term(k) - first;
    const Row second = (rest + middle) - middle;
    sums = {sums[0] + first, sums[1] + second, sums[2] + (((rest - second) + low) - low)};
  }
  for (int depth = 0; depth < 3; ++depth) {
    simd::store(lanes, sums[depth]);
    total.add_parts(depth, {lanes.x, lanes.y, lanes.z});
  }
}

struct BodyKicks {
  BodyScaling scaling;
  Box box;
  double half_kick;
  bool books_scaling;

  BodyKicks(const System& system, const BodyScaling& factors, bool books)
      : scaling(factors),
        box(system.box),
        half_kick(0.5 * system.clock.timestep() * system.units.velocity_per_ft_m()),
        books_scaling(books) {}

  MOTE_INLINE void kick(RigidBody& body) const {
    const auto add = [](Vec3& sum, double factor, const Vec3& a, const Vec3& b) {
      simd::store(sum, simd::load(sum) + factor * (simd::load(a) + simd::load(b)));
    };
    const auto kick_by = [&](const Wrench& load) {
      add(body.velocity, half_kick / body.mass, load.force, body.added.force);
      add(body.momentum, half_kick, load.torque, body.added.torque);
    };
    body.is_unhindered() ? kick_by(body.load) : kick_by(body.effective(body.load));
  }

  MOTE_INLINE void scale(RigidBody& body) const {
    if (scaling.rotation == 1 && scaling.translation.x == 1 && scaling.translation.y == 1 &&
        scaling.translation.z == 1)
      return;
    const Vec3 gain = times(body.free_along(), times(scaling.translation - Vec3{1, 1, 1}, body.velocity));
    body.velocity += gain;
    body.momentum += (scaling.rotation - 1) * times(body.free_about(), body.momentum);
    if (books_scaling)
      add_to_virial(body.centre_virial, virial_arm_of(body, box), (0.5 * body.mass / half_kick) * gain);
  }
};

}  // namespace

void BodyMotion::sum_forces() {
  const Rows<const BodyPose> poses =
      posed_table_ == table_.version() ? Rows<const BodyPose>(poses_.view()) : this->poses();
  const Rows<RigidBody> bodies = table_.view();
  const Vec3* const place = members_.place->view().data();
  const Vec3* const f = system_.particles.f.view().data();
  const Vec3* const torque = rows_of(system_.torque()).data();
  const Rows<const WrenchSum> sums = table_.sum(
      "bodies: sum forces", sums_, KOKKOS_LAMBDA(const RigidBody& body, const BodyAtoms& rows) {
        const BodyAxes& axes = poses[&body - bodies.data()].axes;
        std::array<Row, BodyTable::atoms_per_piece> torques;
        Row largest_force = simd::row_of(0);
        Row largest_torque = largest_force;
        int count = 0;
        for (const int& i : rows) {
          BodyAtoms::prefetch_after(i, f, place);
          const Row force = simd::load(f[i]);
          Row turning = simd::cross(mapped(axes, place[i]), force);
          if (torque) turning = turning + simd::load(torque[i]);
          largest_force = simd::larger_magnitudes(largest_force, force);
          largest_torque = simd::larger_magnitudes(largest_torque, turning);
          torques[count++] = turning;
        }
        WrenchSum sum;
        add_all(sum.first, largest_force, count, [&](int k) { return simd::load(f[rows.first[k]]); });
        add_all(sum.second, largest_torque, count, [&](int k) { return torques[k]; });
        return sum;
      });
  for_each("bodies: loads", table_.size(), KOKKOS_LAMBDA(int k) { bodies[k].load = sums[k].value(); });
}

void BodyMotion::take_up_velocities() {
  const Rows<const Vec3> place = members_.place->view();
  const Rows<const Vec3> v = system_.particles.v.view();
  const Rotors atoms(system_);
  const Rows<const WrenchSum> sums = table_.sum(
      "bodies: sum momenta", sums_, KOKKOS_LAMBDA(const RigidBody& body, const BodyAtoms& rows) {
        const BodyAxes axes = BodyAxes::of(body.orientation);
        const BodyAxes spun = axes.spun_by(body.spin);
        WrenchSum sum;
        for (const int i : rows) {
          const Vec3 momentum = atoms.mass[i] * (v[i] - (body.velocity + spun(place[i])));
          Vec3 angular = cross(axes(place[i]), momentum);
          if (atoms.has_size(i)) {
            angular += atoms.in_box_axes(
                i, times(atoms.moments(i), atoms.spin(i) - atoms.in_own_axes(i, body.spin)));
          }
          sum.add(momentum, angular);
        }
        return sum;
      });
  const Rows<RigidBody> bodies = table_.view();
  const Vec3 along = system_.box.axes();
  const Vec3 about{along.z, along.z, 1};
  for_each(
      "bodies: take up momenta", table_.size(), KOKKOS_LAMBDA(int k) {
        RigidBody& body = bodies[k];
        const Wrench gain = sums[k].value();
        const Vec3 angular = body.turning_part(times(about, gain.torque));
        body.velocity += times(along, gain.force) / body.mass;
        body.momentum += angular;
        body.spin += spin_of(body.orientation, angular, body.moments);
      });
}

void BodyMotion::follow_stretch(const Box& before, bool slows) {
  const Box box = system_.box;
  const Rows<RigidBody> bodies = table_.view();
  for_each(
      "bodies: follow the box", table_.size(), KOKKOS_LAMBDA(int k) {
        RigidBody& body = bodies[k];
        for (int axis = 0; axis < box.dimension; ++axis) {
          const bool has_moved = box.lo()[axis] != before.lo()[axis] || box.hi()[axis] != before.hi()[axis];
          if (!box.periodic(axis) || !has_moved) continue;
          const double stretch = box.lengths()[axis] / before.lengths()[axis];
          body.centre[axis] = box.lo()[axis] + stretch * (body.centre[axis] - before.lo()[axis]);
          if (slows && body.free_along()[axis] != 0) body.velocity[axis] /= stretch;
        }
      });
}

void BodyMotion::shift(GroupMask group, const Vec3& distance, const Int3& periods) {
  const Box box = system_.box;
  const Rows<RigidBody> bodies = table_.view();
  const Rows<const GroupMask> groups = system_.particles.groups.view();
  const Rows<const BodyTable::Piece> pieces = table_.pieces();
  const Rows<const int> members = table_.members();
  for_each(
      "bodies: shift", table_.size(), KOKKOS_LAMBDA(int k) {
        if ((groups[members[pieces[k].first]] & group) == 0) return;
        bodies[k].centre += distance;
        bodies[k].image = bodies[k].image + periods;
        box.wrap(bodies[k].centre, bodies[k].image);
      });
}

void BodyMotion::stop(bool translation) {
  const Rows<RigidBody> bodies = table_.view();
  for_each(
      "bodies: stop", table_.size(), KOKKOS_LAMBDA(int k) {
        RigidBody& body = bodies[k];
        if (translation) body.velocity = {};
        if (!translation) body.spin = body.momentum = {};
      });
  place_atoms(Placing::velocities);
}

void BodyMotion::kick_and_move(const BodyScaling& scaling, Turning turning, Field<Vec3>* reaction) {
  const BodyKicks kicks(system_, scaling, reaction != nullptr);
  const Rows<BodyPose> poses = room_for_poses();
  const Rows<RigidBody> bodies = table_.view();
  const double dt = system_.clock.timestep();
  for_each(
      "bodies: kick and move", BodyPack::packs_for(table_.size()), KOKKOS_LAMBDA(int k) {
        const BodyPack pack(bodies, poses, k);
        bool has_slender = false;
        for (RigidBody& body : pack) {
          body.earlier_orientation = body.orientation;
          if (kicks.books_scaling) body.centre_virial = {};
          kicks.kick(body);
          kicks.scale(body);
          body.centre += dt * times(kicks.scaling.drift, body.velocity);
          kicks.box.wrap(body.centre, body.image);
          has_slender = has_slender || is_slender(body, kicks.box);
        }
        FreeRotor<simd::Pack> rotor = pack.rotor();
        const Triple<simd::Pack> spin = turning == Turning::split ? rotor.split(dt) : rotor.extrapolate(dt);
        pack.set_orientation(rotor.orientation);
        pack.pose(rotor.orientation, spin);
        if (!has_slender) return;
        for (RigidBody& body : pack) {
          if (!is_slender(body, kicks.box)) continue;
          body.orientation = precessed(body.earlier_orientation, body.momentum, body.moments, dt);
          body.spin = spin_of(body.orientation, body.momentum, body.moments);
        }
        pack.pose(pack.orientation(), pack.get(&RigidBody::spin));
      });
  place_posed_atoms(Placing::all, reaction);
}

void BodyMotion::kick(const BodyScaling& scaling, Field<Vec3>* reaction) {
  const BodyKicks kicks(system_, scaling, reaction != nullptr);
  const Rows<BodyPose> poses = room_for_poses();
  const Rows<RigidBody> bodies = table_.view();
  for_each(
      "bodies: kick", BodyPack::packs_for(table_.size()), KOKKOS_LAMBDA(int k) {
        const BodyPack pack(bodies, poses, k);
        for (RigidBody& body : pack) {
          kicks.scale(body);
          kicks.kick(body);
        }
        const FreeRotor<simd::Pack> rotor = pack.rotor();
        pack.pose(rotor.orientation, rotor.spin());
      });
  place_posed_atoms(Placing::velocities, reaction);
}

Rows<BodyPose> BodyMotion::room_for_poses() {
  posed_table_ = table_.version();
  return poses_.prepare(table_.size());
}

Rows<const BodyPose> BodyMotion::poses() {
  const Rows<RigidBody> bodies = table_.view();
  const Rows<BodyPose> poses = room_for_poses();
  for_each(
      "bodies: poses", BodyPack::packs_for(table_.size()), KOKKOS_LAMBDA(int k) {
        const BodyPack pack(bodies, poses, k);
        pack.pose(pack.orientation(), pack.get(&RigidBody::spin));
      });
  return poses;
}

void BodyMotion::place_atoms(Placing what, Field<Vec3>* reaction) {
  poses();
  place_posed_atoms(what, reaction);
}

// In the order of the atoms, which have more data than the bodies.
void BodyMotion::place_posed_atoms(Placing what, Field<Vec3>* reaction) {
  Particles& atoms = system_.particles;
  const Rows<const BodyPose> poses = poses_.view();
  const Rows<const int> body_of = table_.bodies_of_atoms();
  const Rows<const Vec3> place = members_.place->view();
  const MemberPositions positions(system_);
  const Rows<Vec3> x = atoms.x.view();
  const Rows<Vec3> v = atoms.v.view();
  const Rows<const Vec3> f = atoms.f.view();
  const Rows<const double> mass = atoms.mass.view();
  const Rows<Vec3> reactions = rows_of(reaction);
  const double per_half_kick = 2 / (system_.clock.timestep() * system_.units.velocity_per_ft_m());
  for_each(
      "bodies: place atoms", atoms.count(), KOKKOS_LAMBDA(int i) {
        if (body_of[i] < 0) return;
        const BodyPose& pose = poses[body_of[i]];
        const Row velocity = velocity_in(pose, place[i]);
        if (reactions.size() > 0) {
          simd::store(reactions[i],
                      (per_half_kick * mass[i]) * (velocity - simd::load(v[i])) - simd::load(f[i]));
        }
        if (what == Placing::all) positions.set(x[i], i, pose, place[i]);
        simd::store(v[i], velocity);
      });
  if (system_.torque()) turn_members(what);
}

void BodyMotion::turn_members(Placing what) {
  const Rotors atoms(system_);
  const bool turns = what == Placing::all;
  const Rows<const Quaternion> orientation =
      rows_of(turns && members_.orientation ? &**members_.orientation : nullptr);
  const Rows<const Vec3> dipole = rows_of(turns && members_.dipole ? &**members_.dipole : nullptr);
  table_.for_each_piece(
      "bodies: turn atoms", KOKKOS_LAMBDA(const RigidBody& body, const BodyAtoms& rows) {
        for (const int i : rows) {
          if (dipole.size() > 0) atoms.dipole[i] = body.orientation.rotate(dipole[i]);
          if (!atoms.has_size(i)) continue;
          if (orientation.size() > 0) atoms.orientation[i] = body.orientation * orientation[i];
          if (atoms.are_ellipsoids()) {
            atoms.angular_momentum[i] = atoms.orientation[i].scale_along_axes(atoms.moments(i), body.spin);
          } else {
            atoms.omega[i] = body.spin;
          }
        }
      });
}

bool BodyMotion::has_stray_atoms() {
  const Rows<const BodyPose> poses = this->poses();
  const Rows<const int> body_of = table_.bodies_of_atoms();
  const Rows<const Vec3> place = members_.place->view();
  const Rows<const Vec3> x = system_.particles.x.view();
  const MemberPositions positions(system_);
  const Box& box = system_.box;
  const double rounding = 1e-13 * std::max(largest_component(box.lo()), largest_component(box.hi()));
  const auto check = KOKKOS_LAMBDA(int i, Any& found) {
    if (body_of[i] < 0) return;
    Vec3 wanted;
    positions.set(wanted, i, poses[body_of[i]], place[i]);
    found.merge({largest_component(x[i] - wanted) > rounding});
  };
  return reduce<Any>("bodies: check atoms", system_.particles.count(), check).value;
}

}  // namespace mote
