#include "run/deck_number.h"
#include "run/fix.h"

namespace mote {
namespace {

class TempRescale final : public Fix {
 public:
  static Syntax syntax() {
    return Syntax(
        "Scales the velocities towards a temperature every N steps. Its scalar is the energy it has taken "
        "out.",
        {arg::positive_int("N"), arg::real("Tstart").at_least(0).or_variable(),
         arg::real("Tstop").at_least(0).or_variable().means("unused if Tstart is a variable"),
         arg::real("window").at_least(0).means("act only if the temperature is farther off than this"),
         arg::real("fraction").at_least(0).at_most(1).means("of the way to go")});
  }

  TempRescale(const Identity& identity, const Arguments& arguments, const Context& context)
      : Fix(identity, {{Hook::end_of_step}, Role::thermostat}),
        system_(context.system),
        modify_(context.modify),
        every_(arguments["N"].integer()),
        target_(arguments["Tstart"].word(), arguments["Tstop"].word(), context.quantities),
        window_(arguments["window"].real()),
        fraction_(arguments["fraction"].real()),
        temperature_(identity.id + "_temp") {
    set_offer({.scalar = true, .scalar_is_extensive = true});
    modify_.add_helper_compute(identity, temperature_, "temp", context);
  }

  bool modify(const Argument& keyword) override {
    if (keyword.name == "temp") temperature_ = modify_.temperature(keyword.word()).id();
    return keyword.name == "temp";
  }

  void begin_run() override {
    target_.check();
    static_cast<void>(modify_.temperature(temperature_));
  }

  void keep(State& state) override { state("removed energy", removed_energy_); }

  [[nodiscard]] bool is_due(Step step) const override { return step % every_ == 0; }

  void end_of_step() override {
    Temperature& temperature = modify_.temperature(temperature_);
    const double present = temperature.scalar();
    const double freedoms = temperature.freedoms();
    const double excess = present - target_.value();
    if (std::abs(excess) <= window_ || freedoms < 1) return;
    if (present == 0) fail("fix {} cannot scale a temperature of 0; give the atoms velocities first", id());
    removed_energy_ += 0.5 * freedoms * system_.units.boltzmann * fraction_ * excess;

    const double factor = sqrt(1 - fraction_ * excess / present);
    const ThermalMotion thermal = temperature.thermal_motion();
    const Rows<Vec3> v = system_.particles.v.view();
    for_each_in(
        system_.particles, group(), "temp/rescale",
        KOKKOS_LAMBDA(int i) { v[i] += (factor - 1) * thermal.velocity(i); });
    ++system_.revision;
  }

  double scalar() override { return removed_energy_; }
  double coupled_energy() override { return removed_energy_; }
  [[nodiscard]] std::string target() const override { return target_.text(); }

 private:
  System& system_;
  Modify& modify_;
  Step every_;
  TargetTemperature target_;
  double window_;
  double fraction_;
  std::string temperature_;
  double removed_energy_ = 0;
};

const bool temp_rescale_registered = register_fix<TempRescale>("temp/rescale");

}  // namespace
}  // namespace mote
