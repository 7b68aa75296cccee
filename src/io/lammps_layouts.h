// How the force styles lie in LAMMPS's binary restart files.
#pragma once

#include <fmt/format.h>

#include <vector>

#include "core/text.h"
#include "system/type_labels.h"

namespace mote {

using StyleWords = std::vector<std::string>;

/// How a style lies in the file. A field is a double that becomes a word of the command, unless its name has
/// one of these marks:
///
///   name:int      an integer          name:rad    an angle, which the command has in degrees
///   -name         left out            name...     one for each of the type's `terms`, which come before it
///   shift, mix, tail                  the flags of pair_modify
///   set           a pair's further fields only follow if this is 1
///   wells         before each row of pairs, a flag and perhaps three well depths of its type
///   formula       the number of a text in a list, which comes after all types
///   |             the fields after it come last of all, and belong to the settings
///
/// Pair styles have all fields of one pair together, and bonded styles all types of one field.
struct StyleLayout {
  std::string_view names;
  std::string_view settings;
  std::string_view coefficients;

  // For words that the command has in another order or form.
  void (*mend_settings)(StyleWords& words) = nullptr;
  void (*mend_coefficients)(StyleWords& words) = nullptr;
};

/// Those that a style has had, from the newest; none for an unknown one. Typed::atom stands for pair styles.
std::vector<const StyleLayout*> lammps_layouts_of(Typed kind, const std::string& name);

inline double number_in(const std::string& word) { return to_real(word).value_or(0); }

/// Leaves out the last digits, which undoing LAMMPS's arithmetic has spoilt.
inline std::string undone(double value) { return fmt::format("{:.15g}", value); }

}  // namespace mote
