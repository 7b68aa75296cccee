#include "system/atom_style.h"

#include <array>

#include "core/error.h"
#include "core/text.h"

namespace mote {
namespace {

constexpr std::array<AtomStyle, 6> atom_styles{{
    {.name = "atomic"},
    {.name = "charge", .charge = true},
    {.name = "bond", .molecule = true, .bonds = true},
    {.name = "angle", .molecule = true, .bonds = true, .angles = true},
    {.name = "molecular", .molecule = true, .bonds = true, .angles = true},
    {.name = "full", .molecule = true, .charge = true, .bonds = true, .angles = true},
}};

}  // namespace

std::vector<std::string> AtomStyle::data_columns() const {
  std::vector<std::string> columns{"id"};
  if (molecule) columns.emplace_back("mol");
  columns.emplace_back("type");
  if (charge) columns.emplace_back("q");
  columns.insert(columns.end(), {"x", "y", "z"});
  return columns;
}

std::vector<std::string> AtomStyle::names() {
  std::vector<std::string> names;
  names.reserve(atom_styles.size());
  for (const AtomStyle& style : atom_styles) names.emplace_back(style.name);
  return names;
}

AtomStyle AtomStyle::named(std::string_view name) {
  for (const AtomStyle& style : atom_styles) {
    if (style.name == name) return style;
  }
  fail("mote has no atom style '{}'; {}", name, suggestion(name, names()));
}

}  // namespace mote
