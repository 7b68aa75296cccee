#include "method/rotor_temperature.h"

#include "collective/group_sums.h"
#include "method/rotating_atoms.h"
#include "method/spin_terms.h"
#include "modify/modify.h"

namespace mote {
namespace {

class RotorTemperature final : public Temperature {
 public:
  static Syntax syntax(std::string summary) {
    return Syntax(std::move(summary), {},
                  {{"bias", {arg::id("temp-ID")}, "take this temperature's bias out of the translation"},
                   {"dof", {arg::choice("motion", {"all", "rotate"}).otherwise("all")}, "what counts"}});
  }

  RotorTemperature(const Identity& identity, const Arguments& arguments, const Context& context, Rotor kind)
      : Temperature(identity, context),
        modify_(context.modify),
        kind_(kind),
        bias_(arguments.given("bias") ? arguments["bias"].word() : ""),
        counts_translation_(arguments["dof"].is("all")) {
    require_rotors(system(), kind, "compute " + identity.style);
    begin_run();
  }

  void begin_run() override {
    if (bias_.empty()) return;
    const Temperature& bias = modify_.temperature(bias_);
    const auto* const rotating = dynamic_cast<const RotorTemperature*>(&bias);
    if ((rotating && rotating->kind_ == kind_) || bias.group() != group()) {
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
    const double of_rotation =
        spin_sums().value(6) - lost_freedoms(group(), thermal_motion()).rotation - extra_freedoms();
    return counts_translation_ ? of_rotation + free_components(group(), thermal_motion()) : of_rotation;
  }

  const Modify& modify_;
  Rotor kind_;
  std::string bias_;
  bool counts_translation_;
};

}  // namespace

Style<Compute> rotor_temperature_style(std::string summary, Rotor kind) {
  return Style<Compute>::variant_of<RotorTemperature>(RotorTemperature::syntax(std::move(summary)), kind);
}

}  // namespace mote
