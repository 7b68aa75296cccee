#include "method/nose_hoover.h"

#include "collective/group_sums.h"
#include "method/mtk_barostat.h"
#include "method/rotor_moves.h"
#include "method/velocity_scaling.h"
#include "method/verlet_moves.h"

namespace mote {
namespace {

/// LAMMPS's three fixes share their keywords, and each ignores those for what it does not have.
std::vector<Keyword> idle_keywords(HeldQuantities held) {
  std::vector<Keyword> keywords;
  const auto add = [&](const char* names, const Parameter& value) {
    for (const std::string& name : split(names)) keywords.push_back({name, {value}, "has no effect"});
  };
  if (!held.temperature) add("tchain tloop", arg::positive_int("N"));
  if (!held.pressure) {
    add("pchain ploop nreset", arg::integer("N").at_least(0));
    add("mtk", arg::yes_no());
  }
  add("flip scalexy scalexz scaleyz", arg::yes_no());
  return keywords;
}

Syntax nose_hoover_syntax(std::string summary, HeldQuantities held, std::optional<Rotor> kind) {
  const std::vector<Keyword> thermostat{
      {"temp",
       {arg::real("Tstart").above(0), arg::real("Tstop").above(0), arg::real("Tdamp").above(0)},
       "needed"},
      {"tchain", {arg::integer("N").above(0).at_most(1000).otherwise("3")}, "thermostats in the chain"},
      {"tloop", {arg::positive_int("N").otherwise("1")}, "parts of their half step"}};
  const std::vector<Keyword> no_thermostat{
      {"ptemp", {arg::real("T").above(0)}, "sets the barostat's inertia; by default the first temperature"}};
  return Syntax(std::move(summary), {},
                concatenated({held.temperature ? thermostat : no_thermostat,
                              held.pressure ? MtkBarostat::keywords() : std::vector<Keyword>(),
                              kind ? RotorMoves::keywords(*kind) : std::vector<Keyword>(),
                              {{"drag",
                                {arg::real("D").at_least(0).otherwise("0")},
                                "damps oscillations, at the cost of the ensemble"}},
                              idle_keywords(held)}));
}

class NoseHoover final : public Fix {
 public:
  NoseHoover(const Identity& identity, const Arguments& arguments, const Context& context,
             HeldQuantities held, std::optional<Rotor> kind)
      : Fix(identity, {.hooks = {Hook::begin_motion, Hook::initial_integrate, Hook::pre_force,
                                 Hook::final_integrate, Hook::finish_motion},
                       .role = held.temperature ? Role::thermostatted_integrator : Role::integrator,
                       .freedoms = {.rotation = kind.has_value()},
                       .edges = PressureTargets::edges_in(arguments, context.system.box.dimension)}),
        system_(context.system),
        comm_(context.comm),
        log_(context.log),
        modify_(context.modify),
        temperature_(identity.id + "_temp"),
        drag_(arguments["drag"].real()),
        chain_(0, 1) {
    if (held.temperature) {
      const Argument& temp = arguments["temp"];
      if (temp.empty()) fail("fix {} needs a temperature; add 'temp Tstart Tstop Tdamp'", identity.style);
      target_.emplace(temp.word(0), temp.word(1), context.quantities);
      first_temperature_ = temp.real(0);
      damp_ = temp.real(2);
      chain_ = {arguments["tchain"].small_integer(), arguments["tloop"].small_integer()};
    } else if (arguments.given("ptemp")) {
      first_temperature_ = arguments["ptemp"].real();
    }
    if (kind) rotors_.emplace(identity, arguments, context, *kind);
    const std::string measure = !kind ? "temp" : (kind == Rotor::sphere ? "temp/sphere" : "temp/asphere");
    if (held.pressure) {
      barostat_.emplace(*this, arguments, context, measure);
    } else {
      modify_.add_helper_compute(identity, temperature_, {measure}, identity.group, context);
    }
    set_offer({.scalar = true, .scalar_is_extensive = true});
  }

  bool modify(const Argument& keyword) override {
    if (keyword.name == "temp") temperature_ = modify_.temperature(keyword.word()).id();
    return barostat_ ? barostat_->piston.modify(keyword) : keyword.name == "temp";
  }

  void begin_run() override {
    static_cast<void>(temperature());
    if (rotors_) rotors_->begin_run();
    if (barostat_) barostat_->begin_run();
    encloses_others_ = barostat_ && barostat_->piston.is_beside_force_bath();
    dragged_ = group();
    if (encloses_others_ && barostat_->dilates_all()) dragged_ |= barostat_->piston.inertial_atoms();
    if (target_) warn_of_other_atoms();
  }

  void keep(State& state) override {
    state.same("chains or edges",
               fmt::format("{} {}", chain_.length(), barostat_ ? barostat_->layout() : ""));
    state("chain", chain_);
    state("wanted", wanted_);
    state("freedoms", freedoms_);
    state("twice kinetic", twice_kinetic_);
    if (barostat_) state("barostat", *barostat_);
  }

  // Whatever makes a run compute its first forces may have changed the temperature too.
  void pre_force() override {
    if (system_.clock.step() == system_.clock.run.first) twice_kinetic_.reset();
  }

  void first_step() override {
    if (!twice_kinetic_) measure();
    if (target_) {
      wanted_ = target_->value();
      chain_.follow(chain_setting());
    } else if (first_temperature_ || wanted_ == 0) {
      wanted_ = first_temperature_.value_or(temperature().scalar());
      if (wanted_ < 1e-6) wanted_ = system_.units.name == "lj" ? 1 : 300;
    }
    if (barostat_) barostat_->first_step(first_temperature_.value_or(wanted_), wanted_);
  }

  void begin_motion() override {
    if (barostat_) barostat_->piston.secure_virial();
    if (encloses_others_) open_step();
  }

  void initial_integrate() override {
    if (!encloses_others_) open_step();
    if (rotors_) rotors_->kick_and_turn(system_.clock.timestep());
    if (!barostat_) return half_kick_and_drift(system_, group());
    half_kick(system_, group());
    barostat_->dilate();
    drift(system_, group(), system_.clock.timestep() * Vec3{1, 1, 1});
    barostat_->dilate();
  }

  void final_integrate() override {
    half_kick(system_, group());
    if (rotors_) rotors_->kick_and_turn(0);
    ++system_.revision;
    if (!encloses_others_) close_step();
  }

  void finish_motion() override {
    if (encloses_others_) close_step();
  }

  [[nodiscard]] bool encloses_others() const override { return encloses_others_; }

  double scalar() override {
    return chain_.energy(chain_setting()) + (barostat_ ? barostat_->energy(wanted_) : 0);
  }
  double coupled_energy() override { return scalar(); }
  [[nodiscard]] std::string target() const override {
    if (!target_) return "";
    if (!measures_others_) return target_->text();
    return fmt::format("{} as the mean over group {}", target_->text(), temperature().identity().group.name);
  }

 private:
  [[nodiscard]] Temperature& temperature() const { return modify_.temperature(temperature_); }

  void open_step() {
    if (!barostat_) return thermostat();
    barostat_->thermostat(wanted_);
    thermostat();
    barostat_->follow_reference();
    barostat_->accelerate(*twice_kinetic_);
    barostat_->scale_velocities(dragged_);
  }

  void close_step() {
    if (barostat_) barostat_->scale_velocities(dragged_);
    measure();
    if (barostat_) barostat_->accelerate(*twice_kinetic_);
    thermostat();
    if (barostat_) barostat_->thermostat(wanted_);
  }

  void warn_of_other_atoms() {
    const Group& measured = temperature().identity().group;
    const std::int64_t others = count_outside(system_, comm_, measured.bit, group());
    measures_others_ = others > 0;
    if (!measures_others_) return;
    log_.warn(
        "{} measures the temperature of all atoms in group {}, of which it does not move {}, so its own "
        "atoms may end far from the target; {}",
        identity().label(), measured.name, others,
        barostat_ ? "use fix nph with a bath for each group, such as fix langevin"
                  : "give fix_modify temp a compute on its own group");
  }

  [[nodiscard]] NoseHooverChain::Setting chain_setting() const {
    const double kt = system_.units.boltzmann * wanted_;
    return {kt,
            freedoms_ * kt,
            freedoms_ * kt * damp_ * damp_,
            kt * damp_ * damp_,
            system_.clock.timestep(),
            drag_ / damp_};
  }

  /// Once a step, as in LAMMPS: the next begins with this value, whatever other fixes have done since.
  void measure() {
    freedoms_ = temperature().freedoms();
    twice_kinetic_ = freedoms_ * system_.units.boltzmann * temperature().scalar();
  }

  void thermostat() {
    if (!target_) return;
    wanted_ = target_->value();
    const double factor = chain_.half_step(*twice_kinetic_, chain_setting());
    *twice_kinetic_ *= factor * factor;
    if (factor == 0 || factor > 1e3 || std::isnan(factor)) {
      fail(
          "the thermostat of fix {} has blown up; make Tdamp about 100 timesteps, and start near the target "
          "temperature",
          id());
    }
    if (rotors_) rotors_->scale_spins(factor);
    scale_thermal_motion(system_, group(), temperature(), {factor, factor, factor});
  }

  System& system_;
  const Communicator& comm_;
  Log& log_;
  Modify& modify_;
  std::string temperature_;
  std::optional<TargetTemperature> target_;
  std::optional<double> first_temperature_;
  double damp_ = 1;
  double drag_;
  bool measures_others_ = false;
  bool encloses_others_ = false;  // only where it matters, so that other runs follow LAMMPS
  GroupMask dragged_ = 0;         // the atoms that the barostat slows as the box grows

  NoseHooverChain chain_;
  std::optional<MtkBarostat> barostat_;
  std::optional<RotorMoves> rotors_;
  double wanted_ = 0;  // the temperature; without a thermostat, that of the barostat's chain
  double freedoms_ = 0;
  std::optional<double> twice_kinetic_;
};

}  // namespace

Style<Fix> nose_hoover_style(std::string summary, HeldQuantities held, std::optional<Rotor> kind) {
  return Style<Fix>::variant_of<NoseHoover>(nose_hoover_syntax(std::move(summary), held, kind), held, kind);
}

}  // namespace mote
