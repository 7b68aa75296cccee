#pragma once

#include "modify/fix.h"
#include "quantity/deck_number.h"

namespace mote {

/// Multiplies the thermal part of a group's velocities, axis by axis.
inline void scale_thermal_motion(System& system, GroupMask group, Temperature& temperature,
                                 const Vec3& factors) {
  const ThermalMotion thermal = temperature.thermal_motion();
  const Rows<Vec3> v = system.particles.v.view();
  const FreeAxes free = system.free_axes();
  const Vec3 excess = factors - Vec3{1, 1, 1};
  for_each_in(
      system.particles, group, "scale velocities",
      KOKKOS_LAMBDA(int i) { v[i] += times(times(free.along(i), excess), thermal.velocity(i)); });
  ++system.revision;
}

/// A thermostat that scales the velocities at the end of a step. A style says to which temperature. The
/// scalar is the energy that it has taken out.
class VelocityScaling : public Fix {
 public:
  static Parameter start_parameter() { return TargetTemperature::start_parameter(); }
  static Parameter stop_parameter() {
    return TargetTemperature::stop_parameter().means("unused if Tstart is a variable");
  }

  VelocityScaling(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {{Hook::end_of_step}, Role::thermostat}),
        system_(context.system),
        modify_(context.modify),
        target_(arguments, context.quantities),
        temperature_(identity.id + "_temp") {
    set_offer({.scalar = true, .scalar_is_extensive = true});
    modify_.add_helper_compute(identity, temperature_, {"temp"}, identity.group, context);
  }

  bool modify(const Argument& keyword) final {
    if (keyword.name == "temp") temperature_ = modify_.temperature(keyword.word()).id();
    return keyword.name == "temp";
  }

  void begin_run() override {
    target_.check();
    static_cast<void>(modify_.temperature(temperature_));
  }

  void keep(State& state) final { state("removed energy", removed_energy_); }

  void end_of_step() final {
    Temperature& temperature = modify_.temperature(temperature_);
    const double present = temperature.scalar();
    const double freedoms = temperature.freedoms();
    if (freedoms < 1) return;
    const double next = next_temperature(present, target_.value(), freedoms);
    if (next == present) return;
    if (present == 0) fail("fix {} cannot scale a temperature of 0; give the atoms velocities first", id());
    removed_energy_ += 0.5 * freedoms * system_.units.boltzmann * (present - next);
    scale_thermal_motion(system_, group(), temperature, sqrt(next / present) * Vec3{1, 1, 1});
  }

  double scalar() final { return removed_energy_; }
  double coupled_energy() final { return removed_energy_; }
  [[nodiscard]] std::string target() const final { return target_.text(); }

 protected:
  [[nodiscard]] const Clock& clock() const { return system_.clock; }

 private:
  [[nodiscard]] virtual double next_temperature(double present, double wanted, double freedoms) const = 0;

  System& system_;
  Modify& modify_;
  TargetTemperature target_;
  std::string temperature_;
  double removed_energy_ = 0;
};

}  // namespace mote
