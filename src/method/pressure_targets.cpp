#include "method/pressure_targets.h"

#include "method/piston.h"

namespace mote {
namespace {

/// The axes that a keyword gives a target for.
std::string axes_named_by(const Argument& keyword, int dimension) {
  if (keyword.name == "iso" || keyword.name == "aniso") return dimension == 3 ? "xyz" : "xy";
  return keyword.name.size() == 1 ? keyword.name : "";
}

}  // namespace

std::vector<Keyword> PressureTargets::keywords() {
  const std::vector<Parameter> target{arg::real("Pstart"), arg::real("Pstop"), arg::real("Pdamp").above(0)};
  return {{"iso", target, "all edges scale together"},
          {"aniso", target, "each edge follows its own pressure"},
          {"x", target},
          {"y", target},
          {"z", target},
          {"couple",
           {arg::choice("axes", {"none", "xyz", "xy", "yz", "xz"}).otherwise("none")},
           "these edges scale together"}};
}

Edges PressureTargets::edges_in(const Arguments& arguments, int dimension) {
  Edges edges{};
  for (const Argument& keyword : arguments.keywords()) {
    for (const char axis : axes_named_by(keyword, dimension)) edges[axis - 'x'] = true;
  }
  return edges;
}

PressureTargets::PressureTargets(const Identity& fix, const Arguments& arguments, int dimension) {
  std::string couple;
  for (const Argument& keyword : arguments.keywords()) {
    for (const char axis : axes_named_by(keyword, dimension)) {
      along[axis - 'x'] = {keyword.real(0), keyword.real(1), keyword.real(2)};
      moves[axis - 'x'] = 1;
    }
    if (keyword.name == "iso" || keyword.name == "aniso") couple = keyword.name == "iso" ? "xyz" : "";
    if (keyword.name == "couple") couple = keyword.is("none") ? "" : keyword.word();
  }
  if (couple == "xyz") couple.resize(dimension);
  for (const char axis : couple) {
    coupled[axis - 'x'] = 1;
    if (moves[axis - 'x'] == 0 || along[axis - 'x'] != along[couple[0] - 'x']) {
      fail("the coupled edges {} need the same Pstart, Pstop and Pdamp; give each of them those", couple);
    }
  }
  is_isotropic = std::ssize(couple) == dimension;
  if (squared(moves) == 0) fail("fix {} needs a pressure; add iso, aniso, x, y or z", fix.style);
}

Vec3 PressureTargets::present(Pressure& pressure) const {
  if (is_isotropic) return pressure.scalar() * moves;
  Vec3 diagonal = diagonal_of(pressure.vector());
  const double shared = dot(diagonal, coupled) / std::max(squared(coupled), 1.0);
  for (int axis = 0; axis < 3; ++axis) diagonal[axis] = coupled[axis] != 0 ? shared : diagonal[axis];
  return diagonal;
}

}  // namespace mote
