#include "minimize/min_settings.h"

namespace mote {

const Syntax& MinSettings::syntax() {
  const auto fraction = [](const char* fallback) {
    return arg::real("factor").above(0).at_most(1).otherwise(fallback);
  };
  const auto count = [](const char* fallback) { return arg::integer("N").at_least(0).otherwise(fallback); };
  static const Syntax syntax(
      "Sets options of the minimizers.", {},
      {{"dmax",
        {arg::real("D").above(0).otherwise("0.1")},
        "the most that an iteration changes a coordinate"},
       {"norm", {arg::choice("norm", {"two", "max", "inf"}).otherwise("two")}, "of the forces, for ftol"},
       {"line",
        {arg::choice("search", {"quadratic", "backtrack", "forcezero"}).otherwise("quadratic")},
        "for cg and sd"},
       {"gamma", {arg::real("G").above(0).otherwise("0.001")}, "for sd/capped: the move per force"},
       {"gamma_r", {arg::real("G").above(0)}, "the turn per torque, if it is not gamma"},
       {"dmax_r", {arg::real("angle").above(0)}, "the largest turn, if it is not dmax"},
       {"integrator",
        {arg::choice("scheme", {"eulerimplicit", "verlet", "eulerexplicit"}).otherwise("eulerimplicit")},
        "for fire, like all below"},
       {"tmax", {arg::real("factor").above(0).otherwise("10")}, "the longest step, in timesteps"},
       {"tmin", {arg::real("factor").at_least(0).otherwise("0.02")}, "the shortest"},
       {"delaystep", {count("20")}, "downhill steps before the step grows"},
       {"dtgrow", {arg::real("factor").at_least(1).otherwise("1.1")}},
       {"dtshrink", {fraction("0.5")}},
       {"alpha0", {fraction("0.25")}, "how far the velocity turns towards the force"},
       {"alphashrink", {fraction("0.99")}},
       {"halfstepback", {arg::yes_no().otherwise("yes")}, "after an uphill step"},
       {"initialdelay", {arg::yes_no().otherwise("yes")}, "do not shrink the first steps"},
       {"vdfmax", {count("2000")}, "give up after this many uphill steps in a row; 0 for never"},
       {"abcfire", {arg::choice("flag", {"no"})}, "has no effect"},
       {"alpha_damp", {arg::real("factor")}, "has no effect: it is for spins"},
       {"discrete_factor", {arg::real("factor")}, "has no effect"}});
  return syntax;
}

}  // namespace mote
