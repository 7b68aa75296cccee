#include "method/brownian.h"

#include "KOKKOS/totals.h"
#include "comm/fault.h"
#include "method/rotating_atoms.h"
#include "quantity/deck_number.h"
#include "system/group_noise.h"

namespace mote {
namespace {

/// What turns a force and noise into a velocity, or a torque and noise into an angular velocity.
class Mobility {
 public:
  /// `by_axis` is the mobility times gamma, which is 0 for an infinite friction.
  Mobility(const AtomNumbers& own_temperature, const AtomNumbers& own_gamma, const Vec3& by_axis,
           double noise_strength)
      : temperature(own_temperature),
        gamma(own_gamma),
        is_common_(!temperature.each && !gamma.each),
        drift_(is_common_ ? by_axis / gamma.common : by_axis),
        spread_(roots_of((noise_strength * (is_common_ ? temperature.common : 1)) * drift_)) {}

  AtomNumbers temperature;
  AtomNumbers gamma;

  [[nodiscard]] MOTE_INLINE Vec3 response(int i, const Vec3& push, const Vec3& drawn) const {
    if (is_common_) return times(drift_, push) + times(spread_, drawn);
    return times(drift_, push) / gamma[i] + sqrt(temperature[i] / gamma[i]) * times(spread_, drawn);
  }

 private:
  bool is_common_;
  Vec3 drift_;
  Vec3 spread_;
};

/// The deck's temperature and friction for translation or for rotation.
class Solvent {
 public:
  /// `friction` names the keyword, apart from the _eigen that ellipsoids add.
  Solvent(const std::string& temperature, const std::string& friction, bool is_anisotropic,
          const Arguments& arguments, Quantities& quantities)
      : target_(arguments["rng"].is("none") ? "0" : temperature, quantities),
        gamma_(is_anisotropic ? "1" : arguments[friction].word(), quantities) {
    for (int axis = 0; axis < 3 && is_anisotropic; ++axis) {
      const Argument& values = arguments[friction + "_eigen"];
      by_axis_[axis] = values.word(axis) == "inf" ? 0 : 1 / values.real(axis);
    }
  }

  void check() const {
    target_.check(Quantities::Shape::per_atom);
    gamma_.check(Quantities::Shape::per_atom);
  }

  [[nodiscard]] const std::string& target() const { return target_.text(); }
  [[nodiscard]] bool is_thermal() const { return !target_.is_zero(); }

  /// None, and a fault, if a variable is out of range.
  std::optional<Mobility> mobility(const Fix& fix, const System& system, NoiseShape shape, Faults& faults) {
    const Mobility values{target_.for_atoms(fix.group()), gamma_.for_atoms(fix.group()),
                          system.units.velocity_per_ft_m() * by_axis_,
                          2 * system.units.boltzmann / (system.clock.timestep() * variance_of(shape))};
    if (!gamma_.is_variable() && !target_.varies_by_atom()) return values;
    const Rows<const AtomId> id = system.particles.id.view();
    const auto unfit = reduce_in<FirstAtom>(
        system, fix.group(), "check brownian", KOKKOS_LAMBDA(int i, FirstAtom& found) {
          if (values.gamma[i] <= 0 || values.temperature[i] < 0) found.merge({id[i]});
        });
    if (!unfit.exists()) return values;
    faults.note(
        {system.clock.step(), Fault::Kind::bad_setting, unfit.id,
         fmt::format("fix {} gives atom {} a negative temperature, or a friction that is not above 0; "
                     "check its variables",
                     fix.id(), unfit.id)});
    return std::nullopt;
  }

 private:
  TargetTemperature target_;
  DeckNumber gamma_;
  Vec3 by_axis_{1, 1, 1};
};

Traits brownian_traits(const Arguments& arguments, bool rotates = false, bool sets_dipoles = false) {
  Traits traits{.hooks = {Hook::initial_integrate},
                .role = Role::thermostatted_integrator,
                .freedoms = {.rotation = rotates},
                .is_memoryless = true,
                .excludes_thermostats = true,
                .is_overdamped = true,
                .draws_velocities = arguments["vel"].is("maxwell")};
  if (sets_dipoles) traits.hooks.push_back(Hook::pre_force);
  return traits;
}

class Brownian : public Fix {
 public:
  Brownian(const Identity& identity, const Arguments& arguments, const Context& context)
      : Brownian(identity, arguments, context, brownian_traits(arguments), false) {}

  Brownian(const Identity& identity, const Arguments& arguments, const Context& context, Traits traits,
           bool is_anisotropic)
      : Fix(identity, std::move(traits)),
        system_(context.system),
        faults_(context.faults),
        solvent_(arguments["T"].word(), "gamma_t", is_anisotropic, arguments, context.quantities),
        noise_(arguments["seed"].integer(), Purpose::brownian_step, identity.id),
        velocity_noise_(arguments["seed"].integer(), Purpose::brownian_velocity, identity.id),
        shape_(arguments["rng"].is("gaussian") ? NoiseShape::gaussian : NoiseShape::uniform),
        is_anisotropic_(is_anisotropic) {}

  void begin_run() override { solvent_.check(); }

  void initial_integrate() override {
    const std::optional<Mobility> found = mobility_in(solvent_);
    if (!found) return;
    const Mobility mobility = *found;
    const Rotors atoms(system_);
    const Rows<Vec3> x = system_.particles.x.view();
    const Rows<Vec3> v = system_.particles.v.view();
    const Rows<const Vec3> f = system_.particles.f.view();
    const Box box = system_.box;
    const double dt = system_.clock.timestep();
    const bool is_anisotropic = is_anisotropic_;
    for_each_with_noise_from(
        noise_, KOKKOS_LAMBDA(int i, const Vec3& drawn) {
          const Vec3 velocity =
              is_anisotropic ? atoms.in_box_axes(i, mobility.response(i, atoms.in_own_axes(i, f[i]), drawn))
                             : mobility.response(i, f[i], drawn);
          v[i] = times(atoms.free.along(i), velocity);
          x[i] += box.grid_step(dt * v[i]);
        });
    if (traits().draws_velocities) draw_velocities(mobility);
  }

  /// The drift, plus a Maxwell velocity that has nothing to do with the step.
  void draw_velocities(const Mobility& mobility) {
    const Rotors atoms(system_);
    const Rows<Vec3> v = system_.particles.v.view();
    const Rows<const Vec3> f = system_.particles.f.view();
    const double boltzmann = system_.units.boltzmann / system_.units.energy_per_mv2;
    const bool is_anisotropic = is_anisotropic_;
    for_each_with_noise_in(
        system_.particles, group(), "brownian: velocities", velocity_noise_.at(system_.clock.noise_tick()),
        NoiseShape::gaussian, KOKKOS_LAMBDA(int i, const Vec3& drawn) {
          const Vec3 drift = is_anisotropic
                                 ? atoms.in_box_axes(i, mobility.response(i, atoms.in_own_axes(i, f[i]), {}))
                                 : mobility.response(i, f[i], {});
          v[i] = times(atoms.free.along(i),
                       drift + sqrt(boltzmann * mobility.temperature[i] / atoms.mass[i]) * drawn);
        });
  }

  [[nodiscard]] std::string target() const override { return solvent_.target(); }
  [[nodiscard]] bool displaces_at_random() const override { return solvent_.is_thermal(); }

  /// Calls body(i, drawn) for each atom of the group.
  template <class Body>
  void for_each_with_noise_from(const NoiseStream& stream, const Body& body) const {
    for_each_with_noise_in(system_.particles, group(), "brownian", stream.at(system_.clock.noise_tick()),
                           shape_, body);
  }

 protected:
  [[nodiscard]] System& system() const { return system_; }
  std::optional<Mobility> mobility_in(Solvent& solvent) {
    return solvent.mobility(*this, system_, shape_, faults_);
  }

 private:
  System& system_;
  Faults& faults_;
  Solvent solvent_;
  NoiseStream noise_;
  NoiseStream velocity_noise_;
  NoiseShape shape_;
  bool is_anisotropic_;
};

template <bool of_ellipsoids>
class RotatingBrownian final : public Brownian {
 public:
  RotatingBrownian(const Identity& identity, const Arguments& arguments, const Context& context)
      : Brownian(identity, arguments, context,
                 brownian_traits(arguments, true, of_ellipsoids && arguments.given("dipole")), of_ellipsoids),
        comm_(context.comm),
        log_(context.log),
        solvent_(arguments[arguments.given("rotation_temp") ? "rotation_temp" : "T"].word(), "gamma_r",
                 of_ellipsoids, arguments, context.quantities),
        noise_(arguments["seed"].integer(), Purpose::brownian_turn, identity.id),
        spin_noise_(arguments["seed"].integer(), Purpose::brownian_spin, identity.id),
        axes_(arguments.given("planar_rotation") ? Vec3{0, 0, 1} : Vec3{1, 1, 1}),
        projects_(!of_ellipsoids && arguments["rotation_style"].is("projection")) {
    require_rotors(system(), of_ellipsoids ? Rotor::ellipsoid : Rotor::any, "fix " + identity.style);
    if (projects_) require_rotors(system(), Rotor::dipole, "rotation_style projection");
    if (of_ellipsoids && arguments.given("dipole")) {
      require_rotors(system(), Rotor::dipole, "fix brownian/asphere with dipole");
      own_dipole_ = arguments["dipole"].vector();
    }
  }

  void begin_run() override {
    Brownian::begin_run();
    solvent_.check();
    if (of_ellipsoids) require_sizes(system(), comm_, identity());
    if (of_ellipsoids && !traits().has(Hook::pre_force))
      warn_of_resting_dipoles(system(), comm_, identity(), "dipole x y z", log_);
  }

  void initial_integrate() override {
    // Its variables see the atoms before they have moved.
    const std::optional<Mobility> found = mobility_in(solvent_);
    Brownian::initial_integrate();
    if (!found) return;
    const Mobility mobility = *found;
    const Rotors atoms(system());
    const Vec3 axes = axes_;
    const double dt = system().clock.timestep();
    const bool projects = projects_;
    for_each_with_noise_from(
        noise_, KOKKOS_LAMBDA(int i, const Vec3& drawn) {
          const Vec3 spin = mobility.response(i, atoms.in_own_axes(i, times(axes, atoms.torque[i])), drawn);
          const Vec3 omega = times(axes, atoms.in_box_axes(i, times(atoms.free.about(i), spin)));
          if (atoms.omega.size() > 0) atoms.omega[i] = omega;
          if (projects) return atoms.tilt_dipole(i, dt * omega);
          const Quaternion rotation = Quaternion::about(dt * omega);
          if (!of_ellipsoids) return atoms.turn(i, rotation);
          atoms.orientation[i] = normalized(rotation * atoms.orientation[i]);
        });
    if (traits().draws_velocities) draw_spins(mobility);
  }

  void draw_spins(const Mobility& mobility) {
    const Rotors atoms(system());
    const Vec3 axes = axes_;
    const double boltzmann = system().units.boltzmann / system().units.energy_per_mv2;
    for_each_with_noise_in(
        system().particles, group(), "brownian: spins", spin_noise_.at(system().clock.noise_tick()),
        NoiseShape::gaussian, KOKKOS_LAMBDA(int i, const Vec3& drawn) {
          Vec3 spin = mobility.response(i, atoms.in_own_axes(i, times(axes, atoms.torque[i])), {});
          if (atoms.has_size(i))
            spin += sqrt(boltzmann * mobility.temperature[i]) * over(drawn, roots_of(atoms.moments(i)));
          const Vec3 omega = times(axes, atoms.in_box_axes(i, times(atoms.free.about(i), spin)));
          if (atoms.omega.size() > 0) atoms.omega[i] = omega;
          if (!atoms.are_ellipsoids()) return;
          atoms.angular_momentum[i] =
              atoms.in_box_axes(i, times(atoms.moments(i), atoms.in_own_axes(i, omega)));
        });
  }

  void pre_force() override {
    const Rotors atoms(system());
    const Vec3 own_dipole = own_dipole_;
    for_each_in(
        system().particles, group(), "brownian: dipoles",
        KOKKOS_LAMBDA(int i) { atoms.dipole[i] = atoms.in_box_axes(i, own_dipole); });
  }

  [[nodiscard]] std::string target() const override {
    return with_rotation(Brownian::target(), solvent_.target());
  }

 private:
  const Communicator& comm_;
  Log& log_;
  Solvent solvent_;
  NoiseStream noise_;
  NoiseStream spin_noise_;
  Vec3 axes_;
  bool projects_;
  Vec3 own_dipole_;
};

}  // namespace

Style<Fix> brownian_style(std::string summary, BrownianAtoms atoms, const std::vector<Keyword>& keywords) {
  const std::vector<Keyword> of_rotation{
      {"rotation_temp", {arg::real("T").at_least(0).or_variable()}, "by default that of translation"},
      {"planar_rotation", {}, "turn only about z"}};
  Syntax syntax(
      std::move(summary), {arg::real("T").at_least(0).or_variable(), arg::integer("seed").above(0)},
      concatenated({keywords,
                    atoms == BrownianAtoms::points ? std::vector<Keyword>() : of_rotation,
                    {{"rng", {arg::choice("shape", {"uniform", "gaussian", "none"}).otherwise("uniform")}},
                     {"vel",
                      {arg::choice("kind", {"displacement", "maxwell"}).otherwise("displacement")},
                      "the velocities that a step leaves"}}}));
  if (atoms == BrownianAtoms::points) return Style<Fix>::variant_of<Brownian>(std::move(syntax));
  if (atoms == BrownianAtoms::spheres)
    return Style<Fix>::variant_of<RotatingBrownian<false>>(std::move(syntax));
  return Style<Fix>::variant_of<RotatingBrownian<true>>(std::move(syntax));
}

}  // namespace mote
