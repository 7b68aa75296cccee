#include "collective/group_sums.h"

#include "KOKKOS/totals.h"

namespace mote {
namespace {

template <class Vectors>
Vec3 mass_weighted_mean(const System& system, const Communicator& comm, const Selection& group,
                        const Rows<const double>& mass, const Vectors& vectors) {
  const auto sums = sum_over<4>(
      system, comm, group, KOKKOS_LAMBDA(int i, ExactSums<4>& terms) {
        terms.add(0, mass[i] * vectors[i]);
        terms[3].add(mass[i]);
      });
  return sums.value(3) > 0 ? sums.vector(0) / sums.value(3) : Vec3{};
}

std::int64_t count_by_membership(const System& system, const Communicator& comm, GroupMask first,
                                 GroupMask second, bool is_in_second) {
  const Rows<const GroupMask> groups = system.particles.groups.view();
  const auto tally = KOKKOS_LAMBDA(int i, Count& found) {
    found.value += (groups[i] & first) != 0 && ((groups[i] & second) != 0) == is_in_second;
  };
  return comm.merged(reduce<Count>("count atoms", system.particles.count(), tally)).value;
}

}  // namespace

AtomId largest_id(const System& system, const Communicator& comm) {
  const Rows<const AtomId> id = system.particles.id.view();
  const auto compare = KOKKOS_LAMBDA(int i, Largest<AtomId>& largest) { largest.merge({id[i]}); };
  return comm.merged(reduce<Largest<AtomId>>("largest ID", system.particles.count(), compare)).value;
}

void require_masses(System& system, const Communicator& comm) {
  system.assign_masses();
  const Rows<const double> mass = system.particles.mass.view();
  const Rows<const AtomId> id = system.particles.id.view();
  const auto check = KOKKOS_LAMBDA(int i, FirstAtom& massless) { massless.merge({mass[i] > 0 ? 0 : id[i]}); };
  const FirstAtom massless = comm.merged(reduce<FirstAtom>("check masses", system.particles.count(), check));
  if (massless.exists()) fail("atom {} has no mass; give it one with 'set ... mass VALUE'", massless.id);
}

std::vector<double> count_by_type(const System& system, const Communicator& comm, GroupMask group) {
  Buffer<Count> buffer;
  const Rows<Count> own = buffer.zeroed(system.atom_types() + 1);
  const Rows<const int> type = system.particles.type.view();
  for_each_in(
      system.particles, group, "count types",
      KOKKOS_LAMBDA(int i) { fetch_add<std::int64_t>(own[type[i]].value, 1); });
  std::vector<Count> counts = buffer.copy_to_vector();
  comm.merge_each<Count>(counts);
  std::vector<double> atoms;
  for (const Count& count : counts) atoms.push_back(static_cast<double>(count.value));
  return atoms;
}

Rows<const double> GroupBody::masses() const {
  system_.assign_masses();
  return system_.particles.mass.view();
}

std::int64_t count_shared(const System& system, const Communicator& comm, GroupMask first, GroupMask second) {
  return count_by_membership(system, comm, first, second, true);
}

std::int64_t count_outside(const System& system, const Communicator& comm, GroupMask groups,
                           GroupMask others) {
  return count_by_membership(system, comm, groups, others, false);
}

std::int64_t GroupBody::count() const {
  if (group_.is_everything()) return system_.total_atoms;
  const auto tally = KOKKOS_LAMBDA(int /*row*/, Count& members) { ++members.value; };
  return comm_.merged(reduce_in<Count>(system_, group_, "count group", tally)).value;
}

double GroupBody::mass() const {
  const Rows<const double> mass = masses();
  return sum_over<1>(
             system_, comm_, group_, KOKKOS_LAMBDA(int i, ExactSums<1>& sums) { sums[0].add(mass[i]); })
      .value(0);
}

Vec3 GroupBody::centre() const {
  return mass_weighted_mean(system_, comm_, group_, masses(), Unwrapped(system_));
}

Vec3 GroupBody::velocity() const {
  return mass_weighted_mean(system_, comm_, group_, masses(), system_.particles.v.view());
}

Vec3 GroupBody::force() const {
  const Rows<const Vec3> f = system_.particles.f.view();
  const auto terms = KOKKOS_LAMBDA(int i, ExactSums<3>& sums) { sums.add(0, f[i]); };
  return sum_over<3>(system_, comm_, group_, terms).vector(0);
}

double GroupBody::charge() const {
  const Rows<const double> q = system_.required_charge().view();
  const auto terms = KOKKOS_LAMBDA(int i, ExactSums<1>& sums) { sums[0].add(q[i]); };
  return sum_over<1>(system_, comm_, group_, terms).value(0);
}

double GroupBody::kinetic_energy() const {
  const Rows<const Vec3> v = system_.particles.v.view();
  const Rows<const double> mass = masses();
  const auto terms = KOKKOS_LAMBDA(int i, ExactSums<1>& sums) { sums[0].add(mass[i] * squared(v[i])); };
  return 0.5 * system_.units.energy_per_mv2 * sum_over<1>(system_, comm_, group_, terms).value(0);
}

Extent GroupBody::extent() const {
  const Rows<const Vec3> x = system_.particles.x.view();
  const Box box = system_.box;
  const auto include = KOKKOS_LAMBDA(int i, Extent& extent) { extent.add(box.wrapped(x[i])); };
  return comm_.merged(reduce_in<Extent>(system_, group_, "group extent", include));
}

Vec3 GroupBody::angular_momentum() const {
  const Vec3 middle = centre();
  const Unwrapped x(system_);
  const Rows<const Vec3> v = system_.particles.v.view();
  const Rows<const double> mass = masses();
  const auto terms = KOKKOS_LAMBDA(int i, ExactSums<3>& sums) {
    sums.add(0, mass[i] * cross(x[i] - middle, v[i]));
  };
  return sum_over<3>(system_, comm_, group_, terms).vector(0);
}

Vec3 GroupBody::torque() const {
  const Vec3 middle = centre();
  const Unwrapped x(system_);
  const Rows<const Vec3> f = system_.particles.f.view();
  const auto terms = KOKKOS_LAMBDA(int i, ExactSums<3>& sums) { sums.add(0, cross(x[i] - middle, f[i])); };
  return sum_over<3>(system_, comm_, group_, terms).vector(0);
}

double GroupBody::gyration_radius() const {
  const std::array<double, 6> moments = second_moments();
  const double total = mass();
  return total > 0 ? sqrt((moments[0] + moments[1] + moments[2]) / total) : 0;
}

std::array<double, 6> GroupBody::second_moments() const {
  const Vec3 middle = centre();
  const Unwrapped x(system_);
  const Rows<const double> mass = masses();
  return sum_over<6>(
             system_, comm_, group_,
             KOKKOS_LAMBDA(int i, ExactSums<6>& sums) {
               sums.add_outer_product(0, mass[i] * (x[i] - middle), x[i] - middle);
             })
      .values();
}

Matrix3 GroupBody::inertia() const {
  const auto [xx, yy, zz, xy, xz, yz] = second_moments();
  return {{{yy + zz, -xy, -xz}, {-xy, xx + zz, -yz}, {-xz, -yz, xx + yy}}};
}

Vec3 GroupBody::angular_velocity_for(const Vec3& momentum) const {
  const Matrix3 tensor = inertia();
  const double moment = (tensor[0].x + tensor[1].y + tensor[2].z) / 2;
  if (moment == 0) return {};
  const Matrix3 scaled{tensor[0] / moment, tensor[1] / moment, tensor[2] / moment};
  const Matrix3 cofactors{cross(scaled[1], scaled[2]), cross(scaled[2], scaled[0]),
                          cross(scaled[0], scaled[1])};
  const double determinant = dot(scaled[0], cofactors[0]);
  // Atoms on a line have the same moment about every axis across it, and no angular momentum along it.
  if (determinant < 1e-10) return momentum / moment;
  return Vec3{dot(cofactors[0], momentum), dot(cofactors[1], momentum), dot(cofactors[2], momentum)} /
         (determinant * moment);
}

void GroupBody::stop_drift(const Vec3& axes) const {
  const FreeAxes free = system_.free_axes();
  const Rows<const double> mass = masses();
  const Rows<Vec3> v = system_.particles.v.view();
  const auto sums = sum_over<6>(
      system_, comm_, group_, KOKKOS_LAMBDA(int i, ExactSums<6>& terms) {
        terms.add(0, mass[i] * times(free.along(i), v[i]));
        terms.add(3, mass[i] * free.along(i));
      });
  Vec3 drift;
  for (int axis = 0; axis < 3; ++axis) {
    if (sums.value(3 + axis) > 0) drift[axis] = axes[axis] * (sums.value(axis) / sums.value(3 + axis));
  }
  for_each_in(system_, group_, "stop drift", KOKKOS_LAMBDA(int i) { v[i] -= times(free.along(i), drift); });
  ++system_.revision;
}

void GroupBody::stop_rotation() const {
  const Vec3 middle = centre();
  const Vec3 omega = angular_velocity();
  const Unwrapped x(system_);
  const Rows<Vec3> v = system_.particles.v.view();
  const FreeAxes free = system_.free_axes();
  for_each_in(
      system_, group_, "stop rotation",
      KOKKOS_LAMBDA(int i) { v[i] -= times(free.along(i), cross(omega, x[i] - middle)); });
  ++system_.revision;
}

void GroupBody::scale_velocities(double factor) const {
  const Rows<Vec3> v = system_.particles.v.view();
  for_each_in(system_, group_, "scale velocities", KOKKOS_LAMBDA(int i) { v[i] = factor * v[i]; });
  ++system_.revision;
}

}  // namespace mote
