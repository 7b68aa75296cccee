#include "method/mtk_barostat.h"

#include "method/velocity_scaling.h"

namespace mote {
namespace {

double sum_of_components(const Vec3& a) { return a.x + a.y + a.z; }

}  // namespace

std::vector<Keyword> MtkBarostat::keywords() {
  return concatenated({PressureTargets::keywords(),
                       {{"pchain",
                         {arg::integer("N").at_least(0).at_most(1000).otherwise("3")},
                         "thermostats on the barostat"},
                        {"ploop", {arg::positive_int("N").otherwise("1")}, "parts of their half step"},
                        {"mtk", {arg::yes_no().otherwise("yes")}, "the terms of Martyna, Tobias and Klein"},
                        {"nreset",
                         {arg::integer("N").at_least(0).otherwise("0")},
                         "steps between new reference boxes, for unequal targets"},
                        {"dilate", {arg::word("group").otherwise("all")}, "the atoms that move with the box"},
                        {"fixedpoint",
                         {arg::real("x"), arg::real("y"), arg::real("z")},
                         "by default the centre of the box"}}});
}

MtkBarostat::MtkBarostat(const Fix& owner, const Arguments& arguments, const Context& context,
                         const std::string& temperature_style)
    : piston(owner, context,
             arguments.given("fixedpoint") ? std::optional(arguments["fixedpoint"].vector()) : std::nullopt,
             temperature_style),
      system_(context.system),
      log_(context.log),
      label_(owner.identity().label()),
      targets_(owner.identity(), arguments, context.system.box.dimension),
      has_mtk_terms_(arguments["mtk"].yes()),
      drag_(arguments["drag"].real()),
      loops_(arguments["ploop"].small_integer()),
      reset_interval_(arguments["nreset"].integer()),
      dilated_(system_.groups.find(arguments["dilate"].word()).name),
      chain_(arguments["pchain"].small_integer(), loops_) {}

void MtkBarostat::begin_run() {
  piston.begin_run();
  static_cast<void>(system_.groups.find(dilated_));
  if (targets_.is_isotropic || sum_of_components(targets_.coupled) == 0 || chain_.length() == 0) return;
  log_.warn(
      "as in LAMMPS, the barostat's chain of {} heats its two coupled edges as if they were free, so their "
      "fluctuations are too large; the means hold, but to measure a compressibility add 'pchain 0'",
      label_);
}

void MtkBarostat::first_step(double inertia_temperature, double temperature) {
  if (!reference_lengths_) reference_lengths_ = system_.box.lengths();
  inertia_kt_ = system_.units.boltzmann * inertia_temperature;
  follow_ramp();
  chain_.follow(chain_setting(temperature));
}

void MtkBarostat::follow_ramp() {
  for (int axis = 0; axis < 3; ++axis) {
    wanted_[axis] = system_.clock.ramp(targets_.along[axis].start, targets_.along[axis].stop);
  }
}

double MtkBarostat::shortest_damp() const {
  double shortest = HUGE_VAL;
  for (int axis = 0; axis < 3; ++axis) {
    shortest = targets_.moves[axis] != 0 ? std::min(shortest, targets_.along[axis].damp) : shortest;
  }
  return shortest;
}

double MtkBarostat::inertia(int axis) const {
  return static_cast<double>(system_.total_atoms + 1) * inertia_kt_ * targets_.along[axis].damp *
         targets_.along[axis].damp;
}

NoseHooverChain::Setting MtkBarostat::chain_setting(double temperature) const {
  const double kt = system_.units.boltzmann * temperature;
  const double mass = inertia_kt_ * shortest_damp() * shortest_damp();
  return {kt,
          (targets_.is_isotropic ? 1 : edge_count()) * kt,
          mass,
          mass,
          system_.clock.timestep(),
          drag_ / shortest_damp()};
}

void MtkBarostat::thermostat(double temperature) {
  double twice_kinetic = 0;
  for (int axis = 0; axis < 3; ++axis) twice_kinetic += inertia(axis) * rates_[axis] * rates_[axis];
  rates_ = chain_.half_step(twice_kinetic, chain_setting(temperature)) * rates_;
}

double MtkBarostat::reference_volume() const {
  const Vec3& lengths = reference_lengths_.value();
  return lengths.x * lengths.y * (system_.box.dimension == 3 ? lengths.z : 1);
}

double MtkBarostat::mtk_share() const {
  return has_mtk_terms_ && system_.total_atoms > 0
             ? 1 / (edge_count() * static_cast<double>(system_.total_atoms))
             : 0;
}

double MtkBarostat::mean_target() const { return sum_of_components(wanted_) / edge_count(); }

Vec3 MtkBarostat::strain_forces() const {
  const auto differs = [&](int axis) {
    return targets_.moves[axis] == 0 || targets_.along[axis].start != targets_.along[0].start ||
           targets_.along[axis].stop != targets_.along[0].stop;
  };
  Vec3 forces;
  if (!differs(0) && !differs(1) && (system_.box.dimension == 2 || !differs(2))) return forces;
  // As in LAMMPS, an edge that does not move has the target 0, which only shifts the energy.
  for (int axis = 0; axis < 3; ++axis) {
    const double stretch =
        targets_.moves[axis] != 0 ? system_.box.lengths()[axis] / (*reference_lengths_)[axis] : 1;
    forces[axis] = reference_volume() * (wanted_[axis] - mean_target()) * stretch * stretch /
                   system_.units.pressure_per_e_v;
  }
  return forces;
}

void MtkBarostat::accelerate(double twice_kinetic) {
  const Clock& clock = system_.clock;
  follow_ramp();
  const Vec3 excess = targets_.present(piston.pressure()) - mean_target() * targets_.moves;
  if (!targets_.is_isotropic) twice_kinetic = dot(targets_.moves, diagonal_of(piston.temperature().vector()));
  const double correction = twice_kinetic * mtk_share();
  const Vec3 forces = (system_.box.volume() / system_.units.pressure_per_e_v) * excess - strain_forces();
  for (int axis = 0; axis < 3; ++axis) {
    if (targets_.moves[axis] == 0) continue;
    rates_[axis] += 0.5 * clock.timestep() * (forces[axis] + correction) / inertia(axis);
    rates_[axis] *= 1 - clock.timestep() * drag_ / (shortest_damp() * loops_);
  }
}

void MtkBarostat::follow_reference() {
  const Clock& clock = system_.clock;
  if (reset_interval_ == 0) return;
  steps_counted_ = steps_counted_ ? *steps_counted_ + 1 : clock.step() - clock.run.ramp_start;
  if (*steps_counted_ % reset_interval_ == 0) reference_lengths_ = system_.box.lengths();
}

void MtkBarostat::scale_velocities(GroupMask group) {
  const double shared = sum_of_components(rates_) * mtk_share();
  Vec3 factors;
  for (int axis = 0; axis < 3; ++axis) {
    factors[axis] = std::exp(-0.5 * system_.clock.timestep() * (rates_[axis] + shared));
  }
  scale_thermal_motion(system_, group, piston.temperature(), factors);
}

void MtkBarostat::dilate() {
  Vec3 factors;
  for (int axis = 0; axis < 3; ++axis) {
    factors[axis] = std::exp(0.5 * system_.clock.timestep() * rates_[axis]);
  }
  piston.dilate(factors, system_.groups.find(dilated_).bit);
}

double MtkBarostat::energy(double temperature) const {
  if (!reference_lengths_) return 0;
  double total =
      mean_target() * (system_.box.volume() - reference_volume()) / system_.units.pressure_per_e_v +
      0.5 * sum_of_components(strain_forces());
  for (int axis = 0; axis < 3; ++axis) total += 0.5 * inertia(axis) * rates_[axis] * rates_[axis];
  NoseHooverChain::Setting setting = chain_setting(temperature);
  // LAMMPS counts each edge here, even where they move as one and the chain holds a single kT.
  setting.twice_wanted = edge_count() * setting.kt;
  return total + chain_.energy(setting);
}

void MtkBarostat::keep(State& state) {
  state("chain", chain_);
  state("rates", rates_);
  state("wanted", wanted_);
  state("inertia kT", inertia_kt_);
  state("reference lengths", reference_lengths_);
  state("steps counted", steps_counted_);
  piston.keep(state);
}

std::string MtkBarostat::layout() const {
  return fmt::format("{} {} {} {} {} {} {}", chain_.length(), targets_.moves.x, targets_.moves.y,
                     targets_.moves.z, targets_.coupled.x, targets_.coupled.y, targets_.coupled.z);
}

}  // namespace mote
