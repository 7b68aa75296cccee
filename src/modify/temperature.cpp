#include "modify/temperature.h"

#include "collective/group_sums.h"
#include "modify/modify.h"

namespace mote {
namespace {

LostFreedoms sum_of_lost(const Rows<const LostFreedoms>& lost, const System& system, const Communicator& comm,
                         const Selection& atoms, const ThermalMotion& thermal) {
  const Vec3 axes = system.box.axes();
  const auto terms = KOKKOS_LAMBDA(int i, ExactSums<2>& sums) {
    sums[0].add(lost[i].translation * (dot(thermal.axes_of(i), axes) / squared(axes)));
    if (thermal.includes(i)) sums[1].add(lost[i].rotation);
  };
  const ExactSums<2> sums = sum_over<2>(system, comm, atoms, terms);
  return {sums.value(0), sums.value(1)};
}

}  // namespace

std::vector<double> squared_speeds(const ThermalMotion& motion, int count) {
  Buffer<double> buffer;
  const Rows<double> speeds2 = buffer.prepare(count);
  for_each("thermal speeds", count, KOKKOS_LAMBDA(int i) { speeds2[i] = squared(motion.velocity(i)); });
  return buffer.copy_to_vector();
}

Temperature::Temperature(const Identity& identity, const Context& context)
    : Compute(identity, context.system),
      system_(context.system),
      comm_(context.comm),
      registry_(context.modify) {
  set_offer({.scalar = true, .vector_size = 6, .extensive = {true}});
}

LostFreedoms Temperature::lost_freedoms(const Selection& atoms, const ThermalMotion& thermal) const {
  LostFreedoms total;
  for (const auto& fix : registry_.fixes()) {
    if (!fix->takes_freedoms()) continue;
    const LostFreedoms lost = sum_of_lost(fix->lost_freedoms(), system_, comm_, atoms, thermal);
    total = {total.translation + lost.translation, total.rotation + lost.rotation};
  }
  return total;
}

double Temperature::free_components(const Selection& atoms, const ThermalMotion& thermal) const {
  const FreeAxes free = system_.free_axes();
  const auto terms = KOKKOS_LAMBDA(int i, ExactSums<1>& sums) {
    sums[0].add(dot(free.along(i), thermal.axes_of(i)));
  };
  return sum_over<1>(system_, comm_, atoms, terms).value(0) - lost_freedoms(atoms, thermal).translation;
}

double Temperature::freedoms_of(const Selection& atoms, const Vec3& axes) const {
  const double per_atom = dot(axes, system_.box.axes());
  const ThermalMotion thermal{.v = {}, .axes = axes};
  const double components = system_.frozen == FrozenGroups{}
                                ? per_atom * static_cast<double>(GroupBody(system_, comm_, atoms).count()) -
                                      lost_freedoms(atoms, thermal).translation
                                : free_components(atoms, thermal);
  return components - extra_freedoms() * per_atom / system_.box.dimension;
}

std::vector<Parameter> Temperature::component_flags() {
  return {arg::zero_or_one("xflag"), arg::zero_or_one("yflag"), arg::zero_or_one("zflag")};
}

Vec3 Temperature::flagged_components(const Arguments& arguments) const {
  return {arguments["xflag"].real(), arguments["yflag"].real(),
          system_.box.dimension == 3 ? arguments["zflag"].real() : 0};
}

double Temperature::twice_kinetic_energy() {
  system_.assign_masses();
  const ThermalMotion thermal = thermal_motion();
  const Rows<const double> mass = system_.particles.mass.view();
  const auto terms = KOKKOS_LAMBDA(int i, ExactSums<1>& sums) {
    sums[0].add(mass[i] * squared(thermal.velocity(i)));
  };
  return system_.units.energy_per_mv2 * sum_over<1>(system_, comm_, group(), terms).value(0);
}

double Temperature::evaluate_scalar() {
  const double twice_kinetic = twice_kinetic_energy();
  const double count = freedoms();
  return count > 0 ? twice_kinetic / (count * system_.units.boltzmann) : 0;
}

std::vector<double> Temperature::evaluate_vector() {
  system_.assign_masses();
  const ThermalMotion thermal = thermal_motion();
  const Rows<const double> mass = system_.particles.mass.view();
  const double to_energy = system_.units.energy_per_mv2;
  const auto terms = KOKKOS_LAMBDA(int i, ExactSums<6>& sums) {
    const Vec3 v = thermal.velocity(i);
    sums.add_outer_product(0, (to_energy * mass[i]) * v, v);
  };
  const std::array<double, 6> tensor = sum_over<6>(system_, comm_, group(), terms).values();
  return {tensor.begin(), tensor.end()};
}

bool Temperature::modify(const Argument& keyword) {
  if (keyword.name.starts_with("extra")) extra_freedoms_ = keyword.real();
  return keyword.name.starts_with("extra");
}

}  // namespace mote
