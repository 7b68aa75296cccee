#include "method/bath.h"

#include "collective/group_sums.h"

namespace mote {
namespace {

struct NoiseSum {
  ExactSums<3> force;
  Vec3 atoms;  // that have noise along each axis

  MOTE_INLINE void merge(const NoiseSum& other) {
    force.merge(other.force);
    atoms += other.atoms;
  }
};

Traits with_keywords(Traits traits, const Arguments& arguments) {
  traits.freedoms.rotation = RotationBath::is_wanted(arguments);
  if (traits.freedoms.rotation && arguments.given("gamma") && !traits.moves_the_unmoved) {
    traits.freedoms.translation = to_real(arguments["gamma"].word()) != 0.0;
  }
  if (!arguments["tally"].yes()) return traits;
  if (std::ranges::count(traits.hooks, Hook::finish_motion) == 0) traits.hooks.push_back(Hook::finish_motion);
  traits.is_memoryless = false;
  return traits;
}

}  // namespace

std::vector<Parameter> BathFix::parameters() {
  return {TargetTemperature::start_parameter().means("temperature at the start of a run"),
          TargetTemperature::stop_parameter().means("temperature at its end; unused if Tstart is a variable"),
          arg::real("damp").above(0).or_word("NULL").means("time in which the velocity relaxes"),
          arg::integer("seed").above(0)};
}

std::vector<Keyword> BathFix::keywords() {
  const auto friction = [](const char* name) { return arg::real(name).at_least(0); };
  return concatenated(
      {{{"gamma", {friction("G").or_variable()}, "the friction, in place of mass / damp, which is then NULL"},
        {"gamma_t_eigen",
         {friction("a"), friction("b"), friction("c")},
         "the same along an ellipsoid's axes"},
        {"scale",
         {arg::word("type"), arg::real("ratio").above(0)},
         "multiply damp, or divide gamma, for one type"},
        {"tally", {arg::yes_no().otherwise("no")}, "keep the energy that the bath has taken, as the scalar"},
        {"zero", {arg::yes_no().otherwise("no")}, "make the random forces sum to 0"},
        {"rng", {arg::choice("shape", {"uniform", "gaussian"})}, "by default uniform, but gaussian for GJF"}},
       RotationBath::keywords()});
}

BathFix::BathFix(const Identity& identity, Traits traits, const Arguments& arguments, const Context& context,
                 NoiseShape default_shape)
    : Fix(identity, with_keywords(std::move(traits), arguments)),
      system_(context.system),
      comm_(context.comm),
      log_(context.log),
      modify_(context.modify),
      faults_(context.faults),
      target_(arguments, context.quantities),
      damp_(to_real(arguments["damp"].word())),
      gamma_(arguments.given("gamma") ? arguments["gamma"].word() : "NULL", context.quantities),
      scale_(system_.atom_types() + 1, 1.0),
      noise_(arguments["seed"].integer(), Purpose::langevin_force, identity.id),
      shape_(arguments.given("rng")
                 ? (arguments["rng"].is("gaussian") ? NoiseShape::gaussian : NoiseShape::uniform)
                 : default_shape),
      removes_mean_(arguments["zero"].yes()),
      tallies_(arguments["tally"].yes()) {
  if (arguments.given("gamma_t_eigen")) {
    require_rotors(system_, Rotor::ellipsoid, fmt::format("fix {} with gamma_t_eigen", identity.style));
    if (!gamma_.is_null()) fail("fix {}: give gamma or gamma_t_eigen, not both", identity.style);
    if (std::exchange(damp_, std::nullopt)) {
      context.log.warn("{}: gamma_t_eigen takes the place of damp; write NULL for that",
                       identity.where.name());
    }
    eigenvalues_ = arguments["gamma_t_eigen"].vector();
  } else if (damp_.has_value() != gamma_.is_null()) {
    fail("fix {}: give either a damp, or NULL in its place and the keyword gamma", identity.style);
  }
  if (RotationBath::is_wanted(arguments)) rotation_.emplace(identity, arguments, context);
  for (const Argument& keyword : arguments.keywords()) {
    if (keyword.name == "scale") {
      scale_[IndexRange::single(keyword.word(), system_.atom_types(), "atom type")] = keyword.real(1);
    }
  }
  std::vector<double> factors;
  for (const double ratio : scale_) factors.push_back(1 / ratio);
  type_factor_.assign(factors);
  set_offer({.scalar = tallies_, .scalar_is_extensive = true});
}

bool BathFix::modify(const Argument& keyword) {
  if (keyword.name == "temp") bias_ = modify_.temperature(keyword.word()).id();
  return keyword.name == "temp";
}

void BathFix::begin_run() {
  target_.check(Quantities::Shape::per_atom);
  gamma_.check(Quantities::Shape::per_atom);
  if (!bias_.empty()) static_cast<void>(modify_.temperature(bias_));
  if (rotation_) rotation_->begin_run();
  if (eigenvalues_) require_sizes(system_, comm_, identity());
  const double dt = system_.clock.timestep();
  if (common_rate().value_or(0) * dt >= stability_limit()) {
    fail(
        "fix {}: with damp {:g}, the friction is unstable at timestep {:g}; make damp larger than half the "
        "timestep, and best many timesteps",
        id(), *damp_, dt);
  }
}

double BathFix::damping_at_open_boundary() {
  if (!modify_.is_dynamic(identity().group.name) && !(has_bias() && thermal_motion().has_region)) return 0;
  const double dt = system_.clock.timestep();
  if (const std::optional<double> rate = common_rate()) return dt * *rate;
  const Rows<const double> rate = coupling_at(system_.clock.noise_tick()).rate;
  const auto compare = KOKKOS_LAMBDA(int i, Largest<double>& largest) { largest.merge({rate[i]}); };
  return dt * comm_.merged(reduce_in<Largest<double>>(system_, group(), "largest rate", compare)).value;
}

void BathFix::keep(State& state) {
  if (!tallies_ || (state.loads() && !state.has("removed energy"))) return;
  state("removed energy", removed_energy_);
  state("last power", last_power_);
}

std::optional<double> BathFix::common_rate() const {
  const bool is_scaled = std::ranges::any_of(scale_, [](double ratio) { return ratio != 1; });
  return damp_ && !is_scaled ? std::optional(1 / *damp_) : std::nullopt;
}

bool BathFix::is_plain() const {
  return common_rate() && !target_.varies_by_atom() && bias_.empty() && !removes_mean_ && !tallies_ &&
         !rotation_ && system_.frozen == FrozenGroups{};
}

double BathFix::plain_noise_per_root_mass() const {
  const double friction = system_.units.energy_per_mv2 * common_rate().value();
  return sqrt(2 * friction * system_.units.boltzmann * target_.value() / system_.clock.timestep() /
              variance_of(shape_));
}

Vec3 BathFix::anisotropy() const {
  return mean_eigenvalue() > 0 ? *eigenvalues_ / mean_eigenvalue() : Vec3{1, 1, 1};
}

double BathFix::mean_eigenvalue() const {
  return dot(eigenvalues_.value_or(Vec3{}), system_.box.axes()) / system_.box.dimension;
}

ThermalMotion BathFix::thermal_motion() const {
  return has_bias() ? modify_.temperature(bias_).thermal_motion() : ThermalMotion::all_of(system_);
}

BathFix::Coupling BathFix::coupling_at(std::uint64_t tick) {
  const Particles& atoms = system_.particles;
  const AtomNumbers temperature = target_.for_atoms(group());
  const AtomNumbers gamma = eigenvalues_ ? AtomNumbers{mean_eigenvalue()} : gamma_.for_atoms(group());
  const Rows<double> rate = rate_.prepare(atoms.count());
  const Rows<Vec3> random = random_.prepare(atoms.count());
  const Coupling bath{rate,
                      random,
                      thermal_motion(),
                      applied_.prepare(tallies_ ? atoms.count() : 0),
                      temperature,
                      rows_of(eigenvalues_ ? system_.orientation() : nullptr),
                      anisotropy()};

  const Rows<const double> type_factor = type_factor_.view();
  const Rows<const double> mass = atoms.mass.view();
  const Rows<const int> type = atoms.type.view();
  const Rows<const GroupMask> groups = atoms.groups.view();
  const GroupMask bit = group();
  const GroupMask sites = system_.sites();
  const double damp_rate = damp_ ? 1 / *damp_ : 0;
  const FreeAxes free = system_.free_axes();
  const Vec3 noise_by_axis = roots_of(bath.anisotropy);
  const double strength = 2 * system_.units.energy_per_mv2 * system_.units.boltzmann /
                          (system_.clock.timestep() * variance_of(shape_));
  for_each_with_noise(
      "bath", atoms.count(), atoms.id.view(), noise_.at(tick), shape_,
      KOKKOS_LAMBDA(int i, const Vec3& drawn) {
        rate[i] = type_factor[type[i]] * (damp_rate > 0 ? damp_rate : gamma[i] / mass[i]);
        if ((groups[i] & sites) != 0) rate[i] = 0;
        random[i] = {};
        if ((groups[i] & bit) == 0) return;
        const Vec3 shaped =
            bath.is_anisotropic() ? bath.orientation[i].rotate(times(noise_by_axis, drawn)) : drawn;
        random[i] = sqrt(strength * rate[i] * mass[i] * temperature[i]) *
                    times(times(free.along(i), bath.thermal.axes_of(i)), shaped);
      });
  if (is_setting_up() || gamma_.is_variable() || target_.varies_by_atom()) check_atoms(temperature);
  if (removes_mean_) remove_mean_noise(bath.thermal);
  return bath;
}

void BathFix::check_atoms(const AtomNumbers& temperature) {
  const Rows<const double> rate = rate_.view();
  const Rows<const AtomId> atom_id = system_.particles.id.view();
  const double most = largest_component(anisotropy());
  const double fastest = stability_limit() / system_.clock.timestep();
  const auto unfit = reduce_in<UnfitAtoms>(
      system_, group(), "check bath", KOKKOS_LAMBDA(int i, UnfitAtoms& found) {
        if (rate[i] < 0 || temperature[i] < 0) found.negative.merge({atom_id[i]});
        if (rate[i] * most >= fastest) found.unstable.merge({atom_id[i]});
      });
  unfit.note(faults_, system_.clock, id(), "friction * timestep / mass");
}

void BathFix::add_torques(const Coupling& bath) {
  if (!rotation_) return;
  const UnfitAtoms unfit = rotation_->add_torques(
      {bath.temperature, bath.rate, type_factor_.view(), shape_, gamma_.is_variable()});
  unfit.note(faults_, system_.clock, id(), "the friction of rotation * timestep / moment of inertia");
}

void BathFix::remove_mean_noise(const ThermalMotion& thermal) {
  const Rows<Vec3> random = random_.view();
  const FreeAxes free = system_.free_axes();
  const auto add = KOKKOS_LAMBDA(int i, NoiseSum& sum) {
    sum.force.add(0, random[i]);
    sum.atoms += times(free.along(i), thermal.axes_of(i));
  };
  const NoiseSum sum = comm_.merged(reduce_in<NoiseSum>(system_, group(), "sum noise", add));
  Vec3 mean;
  for (int axis = 0; axis < 3; ++axis) mean[axis] = sum.force.value(axis) / std::max(sum.atoms[axis], 1.0);
  for_each_in(
      system_.particles, group(), "zero noise",
      KOKKOS_LAMBDA(int i) { random[i] -= times(times(free.along(i), thermal.axes_of(i)), mean); });
}

// A force acts for half a step on either side of its own.
void BathFix::tally(const Rows<const Vec3>& v) {
  if (!tallies_) return;
  const Rows<const Vec3> applied = applied_.view();
  const double power = sum_over<1>(
                           system_, comm_, group(),
                           KOKKOS_LAMBDA(int i, ExactSums<1>& terms) { terms[0].add(dot(applied[i], v[i])); })
                           .value(0) +
                       (rotation_ ? rotation_->power() : 0);
  if (!is_setting_up()) removed_energy_ -= 0.5 * system_.clock.timestep() * (last_power_ + power);
  last_power_ = power;
}

}  // namespace mote
