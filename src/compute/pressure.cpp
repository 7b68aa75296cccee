#include "method/force_terms.h"

namespace mote {
namespace {

class PressureCompute final : public Pressure {
 public:
  static Syntax syntax() {
    return Syntax("The pressure and its tensor, or the parts of them that the keywords name.",
                  {arg::id("temp-ID").means("the compute that gives the kinetic part, or NULL")},
                  ForceTerms::pressure_keywords());
  }

  PressureCompute(const Identity& identity, const Arguments& arguments, const Context& context)
      : Pressure(identity, context.system),
        system_(context.system),
        modify_(context.modify),
        terms_(arguments, context) {
    require_group_all(identity);
    set_offer({.scalar = true, .vector_size = 6});
    if (terms_.is_kinetic() && arguments["temp-ID"].is("NULL")) {
      fail(
          "the kinetic pressure needs a temperature; name a compute, or add the keyword virial to leave it "
          "out");
    }
    use_temperature(arguments["temp-ID"].word());
  }

  void use_temperature(const std::string& id) override {
    temperature_ = id;
    if (!definition.arguments.empty()) definition.arguments[0] = id;
    begin_run();
  }

  void begin_run() override {
    if (temperature_ != "NULL") static_cast<void>(modify_.temperature(temperature_));
  }

  [[nodiscard]] GroupMask kinetic_group() const override {
    return terms_.is_kinetic() ? modify_.temperature(temperature_).group() : Groups::all;
  }

  double evaluate_scalar() override {
    const std::array<double, 6> virial = terms_.total().virial;
    const int dimension = system_.box.dimension;
    double trace = virial[0] + virial[1] + (dimension == 3 ? virial[2] : 0);
    if (terms_.is_kinetic()) {
      Temperature& temperature = modify_.temperature(temperature_);
      trace += temperature.freedoms() * system_.units.boltzmann * temperature.scalar();
    }
    return to_pressure(trace / dimension);
  }

  std::vector<double> evaluate_vector() override {
    const std::array<double, 6> virial = terms_.total().virial;
    std::vector<double> tensor =
        terms_.is_kinetic() ? modify_.temperature(temperature_).vector() : std::vector<double>(6);
    for (int k = 0; k < 6; ++k) tensor[k] = to_pressure(tensor[k] + virial[k]);
    return tensor;
  }

 private:
  [[nodiscard]] double to_pressure(double energy) const {
    return energy / system_.box.volume() * system_.units.pressure_per_e_v;
  }

  const System& system_;
  const Modify& modify_;
  ForceTerms terms_;
  std::string temperature_;
};

const bool pressure_registered = register_compute<PressureCompute>("pressure");

}  // namespace
}  // namespace mote
