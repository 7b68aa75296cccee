#include "method/force_terms.h"
#include "modify/temperature.h"

namespace mote {
namespace {

class AtomStress final : public Compute {
 public:
  static Syntax syntax() {
    return Syntax(
        "Each atom's stress times a volume, in the order xx, yy, zz, xy, xz, yz; or the parts of it that the "
        "keywords name.",
        {arg::id("temp-ID").means("a temperature whose bias is taken out of the kinetic part, or NULL")},
        ForceTerms::pressure_keywords());
  }

  AtomStress(const Identity& identity, const Arguments& arguments, const Context& context)
      : Compute(identity, context.system),
        system_(context.system),
        modify_(context.modify),
        terms_(arguments, context),
        temperature_(arguments["temp-ID"].word()) {
    set_offer({.atom_columns = 6});
    begin_run();
  }

  void begin_run() override {
    if (temperature_ != "NULL") static_cast<void>(modify_.temperature(temperature_));
    terms_.refuse_fix_virials();
  }

  void evaluate_per_atom(AtomTable& table) override {
    const Rows<const AtomTally> tallies = terms_.of_atoms();
    system_.assign_masses();
    const ThermalMotion thermal = temperature_ == "NULL" ? ThermalMotion::all_of(system_)
                                                         : modify_.temperature(temperature_).thermal_motion();
    const Rows<const double> mass = system_.particles.mass.view();
    const double to_energy = terms_.is_kinetic() ? system_.units.energy_per_mv2 : 0;
    const double to_stress = -system_.units.pressure_per_e_v;
    const AtomRows out = table.zeroed(system_.particles.count(), 6);
    for_each_in(
        system_.particles, group(), "stress/atom", KOKKOS_LAMBDA(int i) {
          const Vec3 v = thermal.velocity(i);
          const std::array<double, 6> products{v.x * v.x, v.y * v.y, v.z * v.z,
                                               v.x * v.y, v.x * v.z, v.y * v.z};
          for (int k = 0; k < 6; ++k) {
            out(i, k) = to_stress * (tallies[i][1 + k] + to_energy * mass[i] * products[k]);
          }
        });
    for (const Rows<const AtomVirial>& virials : terms_.fix_virials_of_atoms()) {
      for_each_in(
          system_.particles, group(), "stress/atom of a fix", KOKKOS_LAMBDA(int i) {
            for (int k = 0; k < 6; ++k) out(i, k) += to_stress * virials[i][k];
          });
    }
  }

 private:
  System& system_;
  const Modify& modify_;
  ForceTerms terms_;
  std::string temperature_;
};

const bool stress_atom_registered = register_compute<AtomStress>("stress/atom");

}  // namespace
}  // namespace mote
