#include "run/compute.h"
#include "run/group_sums.h"

namespace mote {
namespace {

class PlainTemperature final : public Temperature {
 public:
  static Syntax syntax() { return Syntax("The temperature of a group, and its kinetic tensor."); }

  PlainTemperature(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : Temperature(identity, context.system), system_(context.system), comm_(context.comm) {
    set_offer({.scalar = true, .vector_size = 6, .extensive = {true}});
  }

  /// As in LAMMPS, the motion of the centre of mass does not count.
  double freedoms() override {
    const std::int64_t atoms = GroupBody(system_, comm_, group()).count();
    return static_cast<double>(system_.box.dimension * std::max<std::int64_t>(atoms - 1, 0));
  }

  double evaluate_scalar() override {
    system_.assign_masses();
    const Rows<const Vec3> v = system_.particles.v.view();
    const Rows<const double> mass = system_.particles.mass.view();
    const auto terms = KOKKOS_LAMBDA(int i, ExactSums<1>& sums) { sums[0].add(mass[i] * squared(v[i])); };
    const double twice_kinetic =
        system_.units.energy_per_mv2 * sum_over<1>(system_.particles, comm_, group(), terms).value(0);
    const double count = freedoms();
    return count > 0 ? twice_kinetic / (count * system_.units.boltzmann) : 0;
  }

  std::vector<double> evaluate_vector() override {
    system_.assign_masses();
    const Rows<const Vec3> v = system_.particles.v.view();
    const Rows<const double> mass = system_.particles.mass.view();
    const double to_energy = system_.units.energy_per_mv2;
    const auto terms = KOKKOS_LAMBDA(int i, ExactSums<6>& sums) {
      sums.add_outer_product(0, (to_energy * mass[i]) * v[i], v[i]);
    };
    const std::array<double, 6> tensor = sum_over<6>(system_.particles, comm_, group(), terms).values();
    return {tensor.begin(), tensor.end()};
  }

 private:
  System& system_;
  const Communicator& comm_;
};

const bool temp_registered = register_compute<PlainTemperature>("temp");

}  // namespace
}  // namespace mote
