// The force styles in LAMMPS's binary restart files.
#pragma once

#include <vector>

#include "io/binary_input.h"
#include "system/type_labels.h"

namespace mote {

/// A text with its length before it and a zero after it.
std::string read_lammps_text(BinaryInput& input);

/// The same, for one that has to be a single word.
std::string read_lammps_word(BinaryInput& input);

/// The tag that stands before a style. Typed::atom stands for the pair style.
constexpr int lammps_style_tag(Typed kind) { return 39 + static_cast<int>(kind); }

struct LammpsStyle {
  std::vector<std::string> lines;  ///< the commands that set it up
  bool has_coefficients = true;
};

/// Reads what follows the name of a style. Fails for one whose layout is not known.
LammpsStyle read_lammps_style(BinaryInput& input, Typed kind, const std::string& name, int types);

}  // namespace mote
