#include "method/body_motion.h"

#include "KOKKOS/totals.h"
#include "method/body_virial.h"
#include "system/rotors.h"

namespace mote {
namespace {

/// Below this ratio of its two least moments, a body may spin about its long axis by much in one step.
constexpr double slender_ratio = 0.01;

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
    const Wrench drive = body.drive();
    body.velocity += (half_kick / body.mass) * drive.force;
    body.momentum += half_kick * drive.torque;
  }

  MOTE_INLINE void scale(RigidBody& body) const {
    if (scaling.rotation == 1 && scaling.translation.x == 1 && scaling.translation.y == 1 && scaling.translation.z == 1) return;
    const Vec3 gain = times(body.free_along(), times(scaling.translation - Vec3{1, 1, 1}, body.velocity));
    body.velocity += gain;
    body.momentum += (scaling.rotation - 1) * times(body.free_about(), body.momentum);
    if (books_scaling) add_to_virial(body.centre_virial, virial_arm_of(body, box), (0.5 * body.mass / half_kick) * gain);
  }
};

/// Where a body puts its atoms. On the grid, that does not depend on when they were last wrapped.
struct MemberPositions {
  Box box;
  Rows<const Int3> image;

  explicit MemberPositions(const System& system) : box(system.box), image(system.particles.image.view()) {}

  MOTE_INLINE Vec3 operator()(const RigidBody& body, int i, const Vec3& arm) const {
    return box.grid_step(body.centre + arm) + box.shift(body.image - image[i]);
  }
};

}  // namespace

void BodyMotion::sum_forces() {
  const Rows<const Vec3> place = members_.place->view();
  const Rows<const Vec3> f = system_.particles.f.view();
  const Rows<const Vec3> torque = rows_of(system_.torque());
  const Rows<const WrenchSum> sums = table_.sum(
      "bodies: sum forces", sums_, KOKKOS_LAMBDA(const RigidBody& body, const BodyAtoms& rows) {
        const BodyAxes axes = BodyAxes::of(body.orientation);
        WrenchSum sum;
        for (const int i : rows) sum.add(f[i], cross(axes(place[i]), f[i]) + (torque.size() > 0 ? torque[i] : Vec3{}));
        return sum;
      });
  const Rows<RigidBody> bodies = table_.view();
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
            angular += atoms.in_box_axes(i, times(atoms.moments(i), atoms.spin(i) - atoms.in_own_axes(i, body.spin)));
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
        body.spin += FreeRotor(angular, body.moments).spin_at(body.orientation);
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

void BodyMotion::shift(const Vec3& distance) {
  const Box box = system_.box;
  const Rows<RigidBody> bodies = table_.view();
  for_each(
      "bodies: shift", table_.size(), KOKKOS_LAMBDA(int k) {
        bodies[k].centre += distance;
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

void BodyMotion::kick_and_move(const BodyScaling& scaling, Turning turning, bool books_scaling) {
  const BodyKicks kicks(system_, scaling, books_scaling);
  const Rows<RigidBody> bodies = table_.view();
  const double dt = system_.clock.timestep();
  for_each(
      "bodies: kick and move", table_.size(), KOKKOS_LAMBDA(int k) {
        RigidBody& body = bodies[k];
        body.earlier_orientation = body.orientation;
        body.centre_virial = {};
        kicks.kick(body);
        kicks.scale(body);
        body.centre += dt * times(kicks.scaling.drift, body.velocity);
        kicks.box.wrap(body.centre, body.image);

        const FreeRotor rotor = body.rotor();
        const bool is_slender = kicks.box.dimension == 3 && body.moments.x > 0 && body.moments.x < slender_ratio * body.moments.y;
        const Tumble tumble = is_slender ? rotor.precessed(body.orientation, dt)
                              : turning == Turning::split ? rotor.split(body.orientation, dt)
                                                          : rotor.extrapolated(body.orientation, dt);
        body.orientation = tumble.orientation;
        body.spin = tumble.spin;
      });
}

void BodyMotion::kick(const BodyScaling& scaling, bool books_scaling) {
  const BodyKicks kicks(system_, scaling, books_scaling);
  const Rows<RigidBody> bodies = table_.view();
  for_each(
      "bodies: kick", table_.size(), KOKKOS_LAMBDA(int k) {
        RigidBody& body = bodies[k];
        kicks.scale(body);
        kicks.kick(body);
        body.spin = body.rotor().spin_at(body.orientation);
      });
}

void BodyMotion::place_atoms(Placing what, Field<Vec3>* reaction) {
  Particles& atoms = system_.particles;
  const MemberPositions position(system_);
  const Rows<const Vec3> place = members_.place->view();
  const Rows<Vec3> x = atoms.x.view();
  const Rows<Vec3> v = atoms.v.view();
  const Rows<const Vec3> f = atoms.f.view();
  const Rows<const double> mass = atoms.mass.view();
  const Rows<Vec3> reactions = rows_of(reaction);
  const double per_half_kick = 2 / (system_.clock.timestep() * system_.units.velocity_per_ft_m());
  table_.for_each_piece(
      "bodies: place atoms", KOKKOS_LAMBDA(const RigidBody& body, const BodyAtoms& rows) {
        const BodyAxes axes = BodyAxes::of(body.orientation);
        const BodyAxes spun = axes.spun_by(body.spin);
        const Vec3 of_centre = body.velocity;
        for (const int i : rows) {
          const Vec3 velocity = of_centre + spun(place[i]);
          if (what == Placing::all) x[i] = position(body, i, axes(place[i]));
          if (reactions.size() > 0) reactions[i] = (per_half_kick * mass[i]) * (velocity - v[i]) - f[i];
          v[i] = velocity;
        }
      });
  if (system_.torque()) turn_members(what);
}

void BodyMotion::turn_members(Placing what) {
  const Rotors atoms(system_);
  const bool turns = what == Placing::all;
  const Rows<const Quaternion> orientation = rows_of(turns && members_.orientation ? &**members_.orientation : nullptr);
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

bool BodyMotion::has_stray_atoms() const {
  const MemberPositions position(system_);
  const Rows<const Vec3> place = members_.place->view();
  const Rows<const Vec3> x = system_.particles.x.view();
  const double rounding = 1e-13 * std::max(largest_component(system_.box.lo()), largest_component(system_.box.hi()));
  Buffer<int> found;
  const Rows<int> strays = found.zeroed(1);
  table_.for_each_piece(
      "bodies: check atoms", KOKKOS_LAMBDA(const RigidBody& body, const BodyAtoms& rows) {
        const BodyAxes axes = BodyAxes::of(body.orientation);
        for (const int i : rows) {
          if (largest_component(x[i] - position(body, i, axes(place[i]))) > rounding) fetch_max(strays[0], 1);
        }
      });
  return found.read()[0] > 0;
}

void BodyMotion::reset_images() {
  const Rows<Int3> image = system_.particles.image.view();
  table_.for_each_piece(
      "bodies: reset images", KOKKOS_LAMBDA(const RigidBody& body, const BodyAtoms& rows) {
        for (const int i : rows) image[i] = body.image;
      });
}

}  // namespace mote
