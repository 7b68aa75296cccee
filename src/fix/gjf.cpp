#include "method/gjf.h"

namespace mote {
namespace {

Syntax gjf_syntax() {
  return Syntax(
      "A Langevin bath that stays accurate at long timesteps. It moves those atoms that have no integrator.",
      BathFix::parameters(),
      concatenated({{{"vel",
                      {arg::choice("velocity", {"vhalf", "vfull"}).otherwise("vhalf")},
                      "report that of the last half step, or of the step"},
                     {"method",
                      {arg::integer("N").at_least(1).at_most(8).otherwise("1"),
                       arg::real("c2").above(0).at_most(1).optional()},
                      "method 7 takes c2"}},
                    BathFix::keywords()}));
}

std::unique_ptr<Fix> make_gjf(const Identity& identity, const Arguments& arguments, const Context& context) {
  const Argument& method = arguments["method"];
  const bool has_c2 = method.words.size() > 1;
  if (has_c2 != (method.integer() == 7) || (has_c2 && method.real(1) == 1)) {
    fail("fix gjf: method 7, and no other, takes a c2 between 0 and 1");
  }
  return std::make_unique<Gjf>(identity, arguments, context,
                               GjfMethod{method.small_integer(), has_c2 ? method.real(1) : 0},
                               arguments["vel"].is("vhalf"));
}

const bool gjf_registered = fix_styles().add("gjf", {gjf_syntax(), make_gjf});

}  // namespace
}  // namespace mote
