#include "method/mtk_barostat.h"

#include "method/velocity_scaling.h"

namespace mote {
namespace {

/// The axes that a keyword gives a target for.
std::string axes_named_by(const Argument& keyword, int dimension) {
  if (keyword.name == "iso" || keyword.name == "aniso") return dimension == 3 ? "xyz" : "xy";
  return keyword.name.size() == 1 ? keyword.name : "";
}

double sum_of_components(const Vec3& a) { return a.x + a.y + a.z; }

}  // namespace

std::vector<Keyword> MtkBarostat::keywords() {
  const std::vector<Parameter> target{arg::real("Pstart"), arg::real("Pstop"), arg::real("Pdamp").above(0)};
  return {
      {"iso", target, "all edges scale together"},
      {"aniso", target, "each edge follows its own pressure"},
      {"x", target},
      {"y", target},
      {"z", target},
      {"couple",
       {arg::choice("axes", {"none", "xyz", "xy", "yz", "xz"}).otherwise("none")},
       "these edges scale together"},
      {"pchain", {arg::integer("N").at_least(0).at_most(1000).otherwise("3")}, "thermostats on the barostat"},
      {"ploop", {arg::positive_int("N").otherwise("1")}, "parts of their half step"},
      {"mtk", {arg::yes_no().otherwise("yes")}, "the terms of Martyna, Tobias and Klein"},
      {"nreset",
       {arg::integer("N").at_least(0).otherwise("0")},
       "steps between new reference boxes, for unequal targets"},
      {"dilate", {arg::word("group").otherwise("all")}, "the atoms that move with the box"},
      {"fixedpoint", {arg::real("x"), arg::real("y"), arg::real("z")}, "by default the centre of the box"}};
}

Edges MtkBarostat::edges_in(const Arguments& arguments, int dimension) {
  Edges edges{};
  for (const Argument& keyword : arguments.keywords()) {
    for (const char axis : axes_named_by(keyword, dimension)) edges[axis - 'x'] = true;
  }
  return edges;
}

MtkBarostat::MtkBarostat(const Fix& owner, const Arguments& arguments, const Context& context)
    : piston(owner, context,
             arguments.given("fixedpoint") ? std::optional(arguments["fixedpoint"].vector()) : std::nullopt),
      system_(context.system),
      log_(context.log),
      label_(owner.identity().label()),
      group_(owner.group()),
      has_mtk_terms_(arguments["mtk"].yes()),
      drag_(arguments["drag"].real()),
      loops_(arguments["ploop"].small_integer()),
      reset_interval_(arguments["nreset"].integer()),
      dilated_(system_.groups.find(arguments["dilate"].word()).name),
      chain_(arguments["pchain"].small_integer(), loops_) {
  read_targets(arguments);
  if (edge_count() == 0) fail("fix {} needs a pressure; add iso, aniso, x, y or z", owner.identity().style);
}

void MtkBarostat::read_targets(const Arguments& arguments) {
  const int dimension = system_.box.dimension;
  std::string couple;
  for (const Argument& keyword : arguments.keywords()) {
    for (const char axis : axes_named_by(keyword, dimension)) {
      targets_[axis - 'x'] = {keyword.real(0), keyword.real(1), keyword.real(2)};
      moves_[axis - 'x'] = 1;
    }
    if (keyword.name == "iso" || keyword.name == "aniso") couple = keyword.name == "iso" ? "xyz" : "";
    if (keyword.name == "couple") couple = keyword.is("none") ? "" : keyword.word();
  }
  if (couple == "xyz") couple.resize(dimension);
  for (const char axis : couple) {
    coupled_[axis - 'x'] = 1;
    if (moves_[axis - 'x'] == 0 || targets_[axis - 'x'] != targets_[couple[0] - 'x']) {
      fail("the coupled edges {} need the same Pstart, Pstop and Pdamp; give each of them those", couple);
    }
  }
  is_isotropic_ = std::ssize(couple) == dimension;
}

void MtkBarostat::begin_run() {
  piston.begin_run();
  static_cast<void>(system_.groups.find(dilated_));
  if (is_isotropic_ || sum_of_components(coupled_) == 0 || chain_.length() == 0) return;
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
    wanted_[axis] = system_.clock.ramp(targets_[axis].start, targets_[axis].stop);
  }
}

double MtkBarostat::shortest_damp() const {
  double shortest = HUGE_VAL;
  for (int axis = 0; axis < 3; ++axis) {
    shortest = moves_[axis] != 0 ? std::min(shortest, targets_[axis].damp) : shortest;
  }
  return shortest;
}

double MtkBarostat::inertia(int axis) const {
  return static_cast<double>(system_.total_atoms + 1) * inertia_kt_ * targets_[axis].damp *
         targets_[axis].damp;
}

NoseHooverChain::Setting MtkBarostat::chain_setting(double temperature) const {
  const double kt = system_.units.boltzmann * temperature;
  const double mass = inertia_kt_ * shortest_damp() * shortest_damp();
  return {kt,
          (is_isotropic_ ? 1 : edge_count()) * kt,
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

Vec3 MtkBarostat::present_pressure() const {
  if (is_isotropic_) return piston.pressure().scalar() * moves_;
  Vec3 diagonal = diagonal_of(piston.pressure().vector());
  const double shared = dot(diagonal, coupled_) / std::max(sum_of_components(coupled_), 1.0);
  for (int axis = 0; axis < 3; ++axis) diagonal[axis] = coupled_[axis] != 0 ? shared : diagonal[axis];
  return diagonal;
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
    return moves_[axis] == 0 || targets_[axis].start != targets_[0].start ||
           targets_[axis].stop != targets_[0].stop;
  };
  Vec3 forces;
  if (!differs(0) && !differs(1) && (system_.box.dimension == 2 || !differs(2))) return forces;
  // As in LAMMPS, an edge that does not move has the target 0, which only shifts the energy.
  for (int axis = 0; axis < 3; ++axis) {
    const double stretch = moves_[axis] != 0 ? system_.box.lengths()[axis] / (*reference_lengths_)[axis] : 1;
    forces[axis] = reference_volume() * (wanted_[axis] - mean_target()) * stretch * stretch /
                   system_.units.pressure_per_e_v;
  }
  return forces;
}

void MtkBarostat::accelerate(double twice_kinetic) {
  const Clock& clock = system_.clock;
  follow_ramp();
  const Vec3 excess = present_pressure() - mean_target() * moves_;
  if (!is_isotropic_) twice_kinetic = dot(moves_, diagonal_of(piston.temperature().vector()));
  const double correction = twice_kinetic * mtk_share();
  const Vec3 forces = (system_.box.volume() / system_.units.pressure_per_e_v) * excess - strain_forces();
  for (int axis = 0; axis < 3; ++axis) {
    if (moves_[axis] == 0) continue;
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

void MtkBarostat::scale_velocities() {
  const double shared = sum_of_components(rates_) * mtk_share();
  Vec3 factors;
  for (int axis = 0; axis < 3; ++axis) {
    factors[axis] = std::exp(-0.5 * system_.clock.timestep() * (rates_[axis] + shared));
  }
  scale_thermal_motion(system_, group_, piston.temperature(), factors);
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
  return fmt::format("{} {} {} {} {} {} {}", chain_.length(), moves_.x, moves_.y, moves_.z, coupled_.x,
                     coupled_.y, coupled_.z);
}

}  // namespace mote
