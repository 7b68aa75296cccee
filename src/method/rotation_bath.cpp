#include "method/rotation_bath.h"

#include "collective/group_sums.h"

namespace mote {
namespace {

/// By Stokes's laws, a ball's spin relaxes this much faster than its velocity.
constexpr double stokes_rate_ratio = 10.0 / 3;

bool has_rotation_values(const Arguments& arguments) {
  return arguments.given("gamma_r") || arguments.given("gamma_r_eigen") || arguments.given("rotation_temp");
}

/// The friction about each of an atom's own axes.
struct RotationFriction {
  Rotors atoms;
  Rows<const int> type;
  RotationBath::Translation translation;
  double rate_ratio;  // 0 if the friction is given
  AtomNumbers gamma;
  Vec3 eigenvalues;

  MOTE_INLINE Vec3 operator[](int i) const {
    const Vec3 friction = rate_ratio > 0 ? (rate_ratio * translation.rate[i]) * atoms.moments(i)
                                         : (translation.type_factor[type[i]] * gamma[i]) * eigenvalues;
    return times(atoms.free.about(i), friction);
  }
};

}  // namespace

std::vector<Keyword> RotationBath::keywords() {
  const auto friction = [](const char* name) { return arg::real(name).at_least(0); };
  return {
      {"omega", {arg::yes_no().otherwise("no")}, "thermostat the rotation of spheres too"},
      {"angmom",
       {arg::real("factor").above(0).or_word("no").otherwise("no")},
       "that of ellipsoids, which relaxes this much faster than their velocity"},
      {"gamma_r", {friction("G").or_variable()}, "the friction of rotation"},
      {"gamma_r_eigen", {friction("a"), friction("b"), friction("c")}, "the same about an ellipsoid's axes"},
      {"rotation_temp", {arg::real("T").at_least(0).or_variable()}, "by default that of translation"}};
}

bool RotationBath::is_wanted(const Arguments& arguments) {
  return arguments["omega"].yes() || !arguments["angmom"].is("no") || has_rotation_values(arguments);
}

RotationBath::RotationBath(const Identity& fix, const Arguments& arguments, const Context& context)
    : system_(context.system),
      comm_(context.comm),
      fix_(fix),
      noise_(arguments["seed"].integer(), Purpose::langevin_torque, fix.id),
      rate_ratio_(arguments["angmom"].is("no") ? stokes_rate_ratio : arguments["angmom"].real()),
      gamma_(arguments.given("gamma_r") ? arguments["gamma_r"].word() : "NULL", context.quantities),
      tallies_(arguments["tally"].yes()) {
  const std::string user = "fix " + fix.style;
  if (arguments["omega"].yes()) require_rotors(system_, Rotor::sphere, user + " with omega");
  if (!arguments["angmom"].is("no")) require_rotors(system_, Rotor::ellipsoid, user + " with angmom");
  if (arguments.given("gamma_r_eigen")) {
    require_rotors(system_, Rotor::ellipsoid, user + " with gamma_r_eigen");
    if (arguments.given("gamma_r")) fail("{}: give gamma_r or gamma_r_eigen, not both", user);
    eigenvalues_ = arguments["gamma_r_eigen"].vector();
  }
  if (!system_.style.ellipsoid) require_rotors(system_, Rotor::sphere, user + " with a bath for rotation");
  const Argument& own_switch = arguments[system_.style.sphere ? "omega" : "angmom"];
  if (arguments.given(own_switch.name) && (system_.style.sphere ? !own_switch.yes() : own_switch.is("no"))) {
    fail("{}: '{} no' leaves no use for gamma_r or rotation_temp; remove one of them", user, own_switch.name);
  }
  if (!has_own_friction() && arguments.given("gamma") && to_real(arguments["gamma"].word()) == 0.0) {
    fail("{}: the friction of rotation follows from gamma, which is 0; add gamma_r", user);
  }
  if (arguments.given("rotation_temp"))
    target_.emplace(arguments["rotation_temp"].word(), context.quantities);
}

void RotationBath::begin_run() {
  gamma_.check(Quantities::Shape::per_atom);
  if (target_) target_->check(Quantities::Shape::per_atom);
  require_sizes(system_, comm_, fix_);
}

UnfitAtoms RotationBath::add_torques(const Translation& translation) {
  const Particles& particles = system_.particles;
  const GroupMask bit = fix_.group.bit;
  const AtomNumbers temperature = target_ ? target_->for_atoms(bit) : translation.temperature;
  const AtomNumbers gamma = eigenvalues_ ? AtomNumbers{1} : gamma_.for_atoms(bit);
  const Rotors atoms(system_);
  const RotationFriction friction{atoms,       particles.type.view(),
                                  translation, has_own_friction() ? 0 : rate_ratio_,
                                  gamma,       eigenvalues_.value_or(Vec3{1, 1, 1})};
  const Rows<Vec3> applied = applied_.prepare(tallies_ ? particles.count() : 0);
  const Rows<const AtomId> id = particles.id.view();
  const Rows<const GroupMask> groups = particles.groups.view();
  const GroupMask sites = system_.sites();
  const double dt = system_.clock.timestep();
  const double to_torque = system_.units.energy_per_mv2;
  const double strength = 2 * to_torque * system_.units.boltzmann / (dt * variance_of(translation.shape));
  for_each_with_noise_in(
      particles, bit, "bath: torques", noise_.at(system_.clock.noise_tick()), translation.shape,
      KOKKOS_LAMBDA(int i, const Vec3& drawn) {
        if (applied.size() > 0) applied[i] = {};
        if (!atoms.has_size(i) || (groups[i] & sites) != 0) return;
        const Vec3 own = friction[i];
        const Vec3 torque = atoms.in_box_axes(i, times(roots_of((strength * temperature[i]) * own), drawn) -
                                                     to_torque * times(own, atoms.spin(i)));
        atoms.torque[i] += torque;
        if (applied.size() > 0) applied[i] = torque;
      });

  const bool may_change = temperature.each || gamma_.is_variable() || translation.rate_may_change;
  if (!may_change && system_.clock.step() != system_.clock.run.first) return {};
  return reduce_in<UnfitAtoms>(
      system_, bit, "check torques", KOKKOS_LAMBDA(int i, UnfitAtoms& found) {
        if ((groups[i] & sites) != 0) return;
        if (gamma[i] < 0 || temperature[i] < 0) found.negative.merge({id[i]});
        if (dt * largest_component(over(friction[i], atoms.moments(i))) >= 2) found.unstable.merge({id[i]});
      });
}

double RotationBath::power() const {
  const Rotors atoms(system_);
  const Rows<const Vec3> applied = applied_.view();
  const auto terms = KOKKOS_LAMBDA(int i, ExactSums<1>& sums) {
    if (atoms.has_size(i)) sums[0].add(dot(atoms.in_own_axes(i, applied[i]), atoms.spin(i)));
  };
  return sum_over<1>(system_, comm_, fix_.group.bit, terms).value(0);
}

}  // namespace mote
