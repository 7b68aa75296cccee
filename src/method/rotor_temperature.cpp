// The energy and the temperature of spinning spheres and ellipsoids.
#include "collective/group_sums.h"
#include "modify/modify.h"
#include "method/rotating_atoms.h"

namespace mote {
namespace {

constexpr const char* plural_of(Rotor kind) { return kind == Rotor::sphere ? "spheres" : "ellipsoids"; }

/// The angular momentum, in the atom's own axes, and the energy.
struct SpinTerms {
  explicit SpinTerms(System& system) : atoms(system), to_energy(system.units.energy_per_mv2) {
    system.assign_masses();
  }

  [[nodiscard]] MOTE_INLINE Vec3 momentum(int i) const {
    return to_energy * times(atoms.moments(i), atoms.spin(i));
  }
  [[nodiscard]] MOTE_INLINE double energy(int i) const {
    return atoms.has_size(i) ? 0.5 * dot(momentum(i), atoms.spin(i)) : 0;
  }

  Rotors atoms;
  double to_energy;
};

template <Rotor kind, bool by_atom>
class RotationalEnergy final : public Compute {
 public:
  static Syntax syntax() {
    return Syntax(
        fmt::format("The energy of rotation of {}{}.", by_atom ? "each of the " : "", plural_of(kind)));
  }

  RotationalEnergy(const Identity& identity, const Arguments& /*arguments*/, const Context& context)
      : Compute(identity, context.system), system_(context.system), comm_(context.comm) {
    require_rotors(system_, kind, "compute " + identity.style);
    set_offer(by_atom ? Offer{.atom_columns = 0} : Offer{.scalar = true, .scalar_is_extensive = true});
  }

  double evaluate_scalar() override {
    const SpinTerms terms(system_);
    const auto add = KOKKOS_LAMBDA(int i, ExactSums<1>& sums) { sums[0].add(terms.energy(i)); };
    return sum_over<1>(system_, comm_, group(), add).value(0);
  }

  void evaluate_per_atom(AtomTable& table) override {
    const SpinTerms terms(system_);
    const AtomRows out = table.zeroed(system_.particles.count(), 1);
    for_each_in(system_.particles, group(), "erotate", KOKKOS_LAMBDA(int i) { out(i, 0) = terms.energy(i); });
  }

 private:
  System& system_;
  const Communicator& comm_;
};

template <Rotor kind>
class RotorTemperature final : public Temperature {
 public:
  static Syntax syntax() {
    return Syntax(fmt::format("The temperature of {}, with their rotation.", plural_of(kind)), {},
                  {{"bias", {arg::id("temp-ID")}, "take this temperature's bias out of the translation"},
                   {"dof", {arg::choice("motion", {"all", "rotate"}).otherwise("all")}, "what counts"}});
  }

  RotorTemperature(const Identity& identity, const Arguments& arguments, const Context& context)
      : Temperature(identity, context),
        modify_(context.modify),
        bias_(arguments.given("bias") ? arguments["bias"].word() : ""),
        counts_translation_(arguments["dof"].is("all")) {
    require_rotors(system(), kind, "compute " + identity.style);
    begin_run();
  }

  void begin_run() override {
    if (bias_.empty()) return;
    const Temperature& bias = modify_.temperature(bias_);
    if (dynamic_cast<const RotorTemperature*>(&bias) || bias.group() != group()) {
      fail("compute {}: its bias must be a temperature of translation alone, and of the same group", id());
    }
  }

  ThermalMotion thermal_motion() override {
    return bias_.empty() ? ThermalMotion::all_of(system()) : modify_.temperature(bias_).thermal_motion();
  }

  std::vector<double> evaluate_vector() override {
    std::vector<double> tensor =
        counts_translation_ ? Temperature::evaluate_vector() : std::vector<double>(6);
    const ExactSums<7> spin = spin_sums();
    for (int k = 0; k < 6; ++k) tensor[k] += spin.value(k);
    return tensor;
  }

  /// The tensor, then the degrees of freedom. Atoms outside a bias's region do not count.
  ExactSums<7> spin_sums() {
    const SpinTerms terms(system());
    const ThermalMotion thermal = thermal_motion();
    return sum_over<7>(
        system(), comm(), group(), KOKKOS_LAMBDA(int i, ExactSums<7>& sums) {
          if (!terms.atoms.has_size(i) || !thermal.includes(i)) return;
          sums.add_outer_product(0, terms.momentum(i), terms.atoms.spin(i));
          sums[6].add(squared(terms.atoms.free.about(i)));
        });
  }

 private:
  double twice_kinetic_energy() override {
    return (counts_translation_ ? Temperature::twice_kinetic_energy() : 0) +
           dot(spin_sums().vector(0), {1, 1, 1});
  }

  [[nodiscard]] double default_extra_freedoms() const override {
    return counts_translation_ ? system().box.dimension : 0;
  }

  double count_freedoms() override {
    const double of_rotation = spin_sums().value(6) - extra_freedoms();
    return counts_translation_ ? of_rotation + free_components(group(), thermal_motion()) : of_rotation;
  }

  const Modify& modify_;
  std::string bias_;
  bool counts_translation_;
};

const bool rotation_registered =
    register_compute<RotationalEnergy<Rotor::sphere, false>>("erotate/sphere") &&
    register_compute<RotationalEnergy<Rotor::sphere, true>>("erotate/sphere/atom") &&
    register_compute<RotationalEnergy<Rotor::ellipsoid, false>>("erotate/asphere") &&
    register_compute<RotorTemperature<Rotor::sphere>>("temp/sphere") &&
    register_compute<RotorTemperature<Rotor::ellipsoid>>("temp/asphere");

}  // namespace
}  // namespace mote
