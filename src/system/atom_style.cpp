#include "system/atom_style.h"

#include <algorithm>

#include "core/error.h"
#include "deck/registry.h"

namespace mote {
namespace {

const std::vector<AtomStyle>& single_styles() {
  const auto molecular = [](std::string name, int largest_link, bool has_charge) {
    return AtomStyle{.name = std::move(name),
                     .molecule = true,
                     .charge = has_charge,
                     .largest_link = largest_link,
                     .data_columns = split(has_charge ? "id mol type q x y z" : "id mol type x y z")};
  };
  static const std::vector<AtomStyle> styles{
      {.name = "atomic"},
      {.name = "charge", .charge = true, .data_columns = split("id type q x y z")},
      molecular("bond", 2, false),
      molecular("angle", 3, false),
      molecular("molecular", 4, false),
      molecular("full", 4, true),
      {.name = "mdpd", .data_columns = split("id type rho x y z")},
      {.name = "sphere", .sphere = true, .data_columns = split("id type diameter density x y z")},
      {.name = "ellipsoid", .ellipsoid = true, .data_columns = split("id type ellipsoidflag density x y z")},
      {.name = "dipole",
       .charge = true,
       .dipole = true,
       .data_columns = split("id type q x y z mux muy muz")}};
  return styles;
}

/// Takes one style, with its arguments, off the front of the words.
const AtomStyle& take_single_style(Words& words) {
  const std::string_view name = without_suffix(words[0]);
  const auto found = std::ranges::find(single_styles(), name, &AtomStyle::name);
  if (name == "hybrid") fail("atom_style hybrid cannot hold another; list all styles in one");
  if (found == single_styles().end()) {
    fail("mote has no atom style '{}'; {}", name, suggestion(name, AtomStyle::names()));
  }
  // LAMMPS wants to be told whether radii will change.
  const bool has_flag = found->sphere && words.size() > 1 && (words[1] == "0" || words[1] == "1");
  words = words.subspan(has_flag ? 2 : 1);
  return *found;
}

void add_part(AtomStyle& hybrid, const AtomStyle& part) {
  hybrid.name += ' ' + part.name;
  hybrid.largest_link = std::max(hybrid.largest_link, part.largest_link);
  for (const auto flag : {&AtomStyle::molecule, &AtomStyle::charge, &AtomStyle::sphere, &AtomStyle::ellipsoid,
                          &AtomStyle::dipole}) {
    hybrid.*flag = hybrid.*flag || part.*flag;
  }
  for (const std::string& column : part.data_columns) {
    if (std::ranges::count(hybrid.data_columns, column) == 0) hybrid.data_columns.push_back(column);
  }
}

}  // namespace

std::vector<std::string> AtomStyle::velocity_columns() const {
  return split(std::string("id vx vy vz") + (sphere ? " omegax omegay omegaz" : "") +
               (ellipsoid ? " angmomx angmomy angmomz" : ""));
}

std::string AtomStyle::those_with(Typed kind) {
  std::vector<std::string> found;
  for (const AtomStyle& style : single_styles()) {
    if (style.has(kind)) found.push_back(style.name);
  }
  return "atom_style " + listed(found);
}

std::vector<std::string> AtomStyle::names() {
  std::vector<std::string> names;
  for (const AtomStyle& style : single_styles()) names.push_back(style.name);
  names.emplace_back("hybrid");
  return names;
}

AtomStyle AtomStyle::named(std::string_view words) {
  const std::vector<std::string> all = split(words);
  if (all.empty()) fail("the atom style has no name; use {}", listed(names()));
  Words rest = all;
  if (without_suffix(all[0]) != "hybrid") {
    const AtomStyle& style = take_single_style(rest);
    if (!rest.empty()) {
      fail("atom_style {0} takes no '{1}'; to combine styles, write 'atom_style hybrid {0} ...'", style.name,
           rest[0]);
    }
    return style;
  }
  if (all.size() == 1) fail("atom_style hybrid needs the styles to combine, such as 'hybrid sphere dipole'");
  AtomStyle hybrid{.name = "hybrid"};
  for (rest = rest.subspan(1); !rest.empty();) add_part(hybrid, take_single_style(rest));
  if (hybrid.sphere && hybrid.ellipsoid) {
    fail("an atom cannot be both a sphere and an ellipsoid; use ellipsoids alone, some with equal axes");
  }
  return hybrid;
}

}  // namespace mote
