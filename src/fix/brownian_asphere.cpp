#include "method/brownian.h"

namespace mote {
namespace {

Keyword axis_frictions(const char* name, const char* meaning) {
  const auto value = [](const char* axis) { return arg::real(axis).above(0).or_word("inf").otherwise("1"); };
  return {name, {value("a"), value("b"), value("c")}, meaning};
}

std::vector<Keyword> brownian_asphere_keywords() {
  return {axis_frictions("gamma_t_eigen", "the friction along an ellipsoid's axes"),
          axis_frictions("gamma_r_eigen", "that of rotation about them"),
          {"dipole", {arg::real("x"), arg::real("y"), arg::real("z")}, "keep this dipole in those axes"}};
}

const bool brownian_asphere_registered = fix_styles().add(
    "brownian/asphere", brownian_style("Moves and turns ellipsoids without inertia.",
                                       BrownianAtoms::ellipsoids, brownian_asphere_keywords()));

}  // namespace
}  // namespace mote
