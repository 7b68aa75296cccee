#include "minimize/minimizer.h"

namespace mote {
namespace {

/// The fast inertial relaxation engine, with the corrections of Guenole and others (2020): dynamics whose
/// velocity is turned towards the force, and which stops dead whenever it has gone uphill.
class Fire final : public Minimizer {
 public:
  Fire(Landscape& landscape, const Arguments& settings)
      : landscape_(landscape),
        system_(landscape.system()),
        settings_(settings),
        velocity_(system_.particles, field_name("velocity")),
        acceleration_(system_.particles, field_name("acceleration")),
        timestep_(system_.clock.timestep()),
        mixing_(settings["alpha0"].real()) {
    if (settings["tmax"].real() < settings["tmin"].real()) fail("min_modify: tmax must not be below tmin");
  }

  /// As in LAMMPS, the atoms' own velocities are lost.
  void begin() override { system_.particles.v.zero(); }

  std::string iterate() override {
    if (landscape_.product(system_.particles.f, *velocity_) > 0) {
      speed_up();
    } else {
      stop_dead();
    }
    const std::int64_t patience = settings_["vdfmax"].integer();
    if (patience > 0 && uphill_steps_ > patience) return "max iterations with v.f negative";
    advance();
    return {};
  }

  [[nodiscard]] bool is_energy_telling() const override {
    return downhill_steps_ > settings_["delaystep"].integer();
  }

  void keep(State& state) override {
    state("timestep", timestep_);
    state("last step", last_step_);
    state("mixing", mixing_);
    state("downhill steps", downhill_steps_);
    state("uphill steps", uphill_steps_);
  }

  void find_accelerations() {
    const Rows<Vec3> acceleration = acceleration_->view();
    const Rows<const Vec3> f = system_.particles.f.view();
    const Rows<const double> mass = system_.particles.mass.view();
    const double to_velocity = system_.units.velocity_per_ft_m();
    for_each(
        "fire: accelerations", system_.particles.count(),
        KOKKOS_LAMBDA(int i) { acceleration[i] = (to_velocity / mass[i]) * f[i]; });
  }

  /// v = kept v + added a
  void mix_into_velocities(double kept, double added, const Field<Vec3>& field) {
    const Rows<Vec3> v = velocity_->view();
    const Rows<const Vec3> a = field.view();
    for_each(
        "fire: velocities", system_.particles.count(),
        KOKKOS_LAMBDA(int i) { v[i] = kept * v[i] + added * a[i]; });
  }

 private:
  void speed_up() {
    uphill_steps_ = 0;
    if (++downhill_steps_ <= settings_["delaystep"].integer()) return;
    timestep_ =
        std::min(timestep_ * settings_["dtgrow"].real(), settings_["tmax"].real() * system_.clock.timestep());
    mixing_ *= settings_["alphashrink"].real();
  }

  void stop_dead() {
    downhill_steps_ = 0;
    ++uphill_steps_;
    const Clock& clock = system_.clock;
    if (!settings_["initialdelay"].yes() ||
        clock.step() - clock.run.first >= settings_["delaystep"].integer()) {
      mixing_ = settings_["alpha0"].real();
      const double shorter = timestep_ * settings_["dtshrink"].real();
      if (shorter >= settings_["tmin"].real() * clock.timestep()) timestep_ = shorter;
    }
    if (settings_["halfstepback"].yes() && last_step_ > 0) {
      landscape_.move_along(*velocity_, 0, -last_step_ / 2);
      landscape_.evaluate();
    }
    velocity_->zero();
  }

  void advance() {
    find_accelerations();
    // The time in which the fastest component, under the largest acceleration, would go as far as it may.
    const double reach = landscape_.longest_move(settings_);
    const double speed = landscape_.largest_component_of(*velocity_);
    const double pull = landscape_.largest_component_of(*acceleration_);
    const double step = std::min(timestep_, 2 * reach / (speed + sqrt(speed * speed + 4 * pull * reach)));

    const Argument& scheme = settings_["integrator"];
    const double first_kick = scheme.is("eulerimplicit") ? step : (scheme.is("verlet") ? step / 2 : 0);
    mix_into_velocities(1, first_kick, *acceleration_);
    if (downhill_steps_ > 0 && landscape_.forces().two > 0) {
      const double length = sqrt(landscape_.product(*velocity_, *velocity_));
      mix_into_velocities(1 - mixing_, mixing_ * length / landscape_.forces().two, system_.particles.f);
    }
    last_step_ = std::min(step, reach / landscape_.largest_component_of(*velocity_));
    landscape_.move_along(*velocity_, 0, last_step_);
    landscape_.evaluate();
    if (scheme.is("verlet")) find_accelerations();
    if (first_kick < step) mix_into_velocities(1, step - first_kick, *acceleration_);
  }

  Landscape& landscape_;
  System& system_;
  const Arguments& settings_;
  ScopedField<Vec3> velocity_;
  ScopedField<Vec3> acceleration_;
  double timestep_;
  double last_step_ = 0;
  double mixing_;
  std::int64_t downhill_steps_ = 0;
  std::int64_t uphill_steps_ = 0;
};

const bool fire_registered = register_minimizer<Fire>("fire");

}  // namespace
}  // namespace mote
