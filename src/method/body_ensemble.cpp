#include "method/body_ensemble.h"

namespace mote {
namespace {

/// Tchain, Titer and Torder.
std::array<int, 3> chain_parameters(const Arguments& arguments) {
  if (!arguments.given("tparam")) return {10, 1, 3};
  const Argument& given = arguments["tparam"];
  return {given.small_integer(0), given.small_integer(1), given.small_integer(2)};
}

void scale_velocities_of(Particles& atoms, GroupMask group, const Vec3& factors) {
  const Rows<Vec3> v = atoms.v.view();
  for_each_in(
      atoms, group, "bodies: slow other atoms", KOKKOS_LAMBDA(int i) { v[i] = times(factors, v[i]); });
}

}  // namespace

std::vector<Keyword> BodyEnsemble::keywords(HeldQuantities held) {
  const Parameter length = arg::integer("N").above(0).at_most(1000).otherwise("10");
  const std::vector<Keyword> thermostat{
      {"temp",
       {arg::real("Tstart").above(0), arg::real("Tstop").above(0), arg::real("Tdamp").above(0)},
       "needed"}};
  const std::vector<Keyword> barostat = concatenated(
      {PressureTargets::keywords(),
       {{"pchain", {length}, "thermostats in the barostat's chain"},
        {"dilate", {arg::word("group").otherwise("all")}, "the other atoms that the box carries along"}}});
  return concatenated(
      {held.temperature ? thermostat : std::vector<Keyword>(),
       {{"tparam",
         {length, arg::positive_int("parts").otherwise("1"), arg::choice("order", {"3", "5"}).otherwise("3")},
         "thermostats in each chain, parts of their step, and stages of each part"}},
       held.pressure ? barostat : std::vector<Keyword>()});
}

BodyEnsemble::BodyEnsemble(const Fix& owner, const Arguments& arguments, const Context& context,
                           HeldQuantities held)
    : owner_(owner),
      system_(context.system),
      order_(chain_parameters(arguments)[2]),
      translation_(held.temperature ? chain_parameters(arguments)[0] : 0, chain_parameters(arguments)[1]),
      rotation_(translation_) {
  if (held.temperature) {
    const Argument& temp = arguments["temp"];
    if (temp.empty())
      fail("fix {} needs a temperature; add 'temp Tstart Tstop Tdamp'", owner.identity().style);
    target_.emplace(temp.word(0), temp.word(1), context.quantities);
    damp_ = temp.real(2);
  }
  if (!held.pressure) return;
  const PressureTargets targets(owner.identity(), arguments, system_.box.dimension);
  barostat_.emplace(Barostat{Piston(owner, context),
                             targets,
                             arguments["dilate"].word(),
                             {arguments["pchain"].small_integer(), chain_parameters(arguments)[1]}});
}

void BodyEnsemble::begin_run() {
  if (!barostat_) return;
  barostat_->piston.begin_run();
  static_cast<void>(system_.groups.find(barostat_->dilated));
}

void BodyEnsemble::first_step(const BodyKinetics& bodies, bool is_fresh) {
  translational_freedoms_ = bodies.translational_freedoms;
  rotational_freedoms_ = bodies.rotational_freedoms;
  const bool is_first = temperature_ == 0;
  if (target_) {
    temperature_ = target_->value();
  } else if (is_first || is_fresh) {
    temperature_ = barostat_->piston.temperature().scalar();
    if (temperature_ < 1e-6) temperature_ = system_.units.name == "lj" ? 1 : 300;
  }
  if (barostat_ && is_first) push_piston(bodies, 0.5 * system_.clock.timestep());
}

BodyScaling BodyEnsemble::scaling() const {
  const double half_step = 0.5 * system_.clock.timestep();
  const double freedoms = translational_freedoms_ + rotational_freedoms_;
  const Vec3 rates = barostat_ ? barostat_->rates : Vec3{};
  const double mtk_rate = freedoms > 0 ? dot(rates, {1, 1, 1}) / freedoms : 0;
  BodyScaling factors{.rotation = std::exp(-half_step * (rotation_.rate() + mtk_rate))};
  for (int axis = 0; axis < 3; ++axis) {
    factors.translation[axis] = std::exp(-half_step * (translation_.rate() + rates[axis] + mtk_rate));
    factors.drift[axis] = std::exp(half_step * rates[axis]);
  }
  return factors;
}

void BodyEnsemble::dilate() {
  const Vec3 half = scaling().drift;
  barostat_->piston.dilate(times(half, half), system_.groups.find(barostat_->dilated).bit);
  if (barostat_->dilated != "all") return;
  scale_velocities_of(system_.particles, barostat_->piston.inertial_atoms(),
                      over({1, 1, 1}, times(half, half)));
}

NoseHooverChain::Setting BodyEnsemble::setting_for(double freedoms) const {
  return {kt(), freedoms * kt(), freedoms * kt() * damp_ * damp_, kt() * damp_ * damp_,
          system_.clock.timestep()};
}

// The inertia of the piston and of its chain are those that LAMMPS has in effect, so Pdamp means the same.
Vec3 BodyEnsemble::piston_masses() const {
  Vec3 masses;
  for (int axis = 0; axis < 3; ++axis) {
    const double damp = barostat_->targets.along[axis].damp;
    masses[axis] =
        2 * (translational_freedoms_ + rotational_freedoms_ + system_.box.dimension) * kt() * damp * damp;
  }
  return masses;
}

NoseHooverChain::Setting BodyEnsemble::piston_setting() const {
  const PressureTargets& targets = barostat_->targets;
  double damp = HUGE_VAL;
  for (int axis = 0; axis < 3; ++axis) {
    if (targets.moves[axis] != 0) damp = std::min(damp, targets.along[axis].damp);
  }
  // Coupled edges are one degree of freedom.
  const double freedoms = squared(targets.moves) - std::max(squared(targets.coupled) - 1, 0.0);
  const int dimension = system_.box.dimension;
  const double mass = kt() * damp * damp;
  return {kt(), freedoms * kt(), 2 * dimension * dimension * freedoms * mass, mass, system_.clock.timestep()};
}

double BodyEnsemble::twice_piston_energy() const {
  return dot(piston_masses(), times(barostat_->rates, barostat_->rates));
}

void BodyEnsemble::move_chains(const BodyKinetics& bodies) {
  translational_freedoms_ = bodies.translational_freedoms;
  rotational_freedoms_ = bodies.rotational_freedoms;
  if (target_) temperature_ = target_->value();
  translation_.whole_step(bodies.twice_translation, setting_for(translational_freedoms_), order_);
  rotation_.whole_step(bodies.twice_rotation, setting_for(rotational_freedoms_), order_);
  if (barostat_) barostat_->chain.whole_step(twice_piston_energy(), piston_setting(), order_);
  const double fastest = std::max(std::abs(translation_.rate()), std::abs(rotation_.rate()));
  if (!std::isfinite(translation_.rate() + rotation_.rate()) || fastest * system_.clock.timestep() > 100) {
    fail(
        "the thermostat of fix {} has blown up; make Tdamp about 100 timesteps, and start near the target "
        "temperature",
        owner_.id());
  }
}

void BodyEnsemble::push_piston(const BodyKinetics& bodies, double time) {
  if (bodies.freedoms() == 0) return;
  Barostat& barostat = *barostat_;
  const Vec3 present = barostat.targets.present(barostat.piston.pressure());
  const double volume = system_.box.volume() / system_.units.pressure_per_e_v;
  const double mtk_force = bodies.twice_energy() / bodies.freedoms();
  const double friction = std::exp(-0.5 * time * barostat.chain.rate());
  for (int axis = 0; axis < 3; ++axis) {
    if (barostat.targets.moves[axis] == 0) continue;
    const PressureTargets::Target& target = barostat.targets.along[axis];
    barostat.wanted[axis] = system_.clock.ramp(target.start, target.stop);
    const double force = (present[axis] - barostat.wanted[axis]) * volume + mtk_force;
    barostat.rates[axis] =
        friction * (friction * barostat.rates[axis] + time * force / piston_masses()[axis]);
  }
}

double BodyEnsemble::energy() const {
  double total = translation_.energy(setting_for(translational_freedoms_)) +
                 rotation_.energy(setting_for(rotational_freedoms_));
  if (!barostat_) return total;
  const double pressure =
      dot(barostat_->wanted, barostat_->targets.moves) / squared(barostat_->targets.moves);
  total += pressure * system_.box.volume() / system_.units.pressure_per_e_v;
  return total + 0.5 * twice_piston_energy() + barostat_->chain.energy(piston_setting());
}

void BodyEnsemble::keep(State& state) {
  const Vec3 edges = barostat_ ? barostat_->targets.moves + barostat_->targets.coupled : Vec3{};
  const std::string layout =
      fmt::format("{} {} {} {} {}", translation_.length(), barostat_ ? barostat_->chain.length() : 0, edges.x,
                  edges.y, edges.z);
  state.same("chains or edges", layout);
  state("translation", translation_);
  state("rotation", rotation_);
  state("temperature", temperature_);
  state("translational freedoms", translational_freedoms_);
  state("rotational freedoms", rotational_freedoms_);
  if (!barostat_) return;
  barostat_->piston.keep(state);
  state("barostat chain", barostat_->chain);
  state("rates", barostat_->rates);
  state("wanted", barostat_->wanted);
}

}  // namespace mote
