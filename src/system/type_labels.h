#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>

#include "core/state.h"

namespace mote {

/// What has numbered types.
enum class Typed { atom, bond, angle };

inline constexpr std::array all_typed{Typed::atom, Typed::bond, Typed::angle};

/// "atom", "bond" or "angle"
std::string_view name_of(Typed kind);

/// "Atom Type Labels" and its like, in a data file.
std::string_view label_section_of(Typed kind);

/// Names that may stand for the numbers of types.
class TypeLabels {
 public:
  /// Replaces the type's label. Fails if the word cannot be one, or is that of another type.
  void set(Typed kind, int type, const std::string& label);

  [[nodiscard]] std::optional<int> find(Typed kind, std::string_view label) const;
  [[nodiscard]] const std::map<int, std::string>& of(Typed kind) const {
    return labels_[static_cast<int>(kind)];
  }

  /// The number that a label stands for, or else the word itself. Fails for a name that is no label.
  [[nodiscard]] std::string as_number(Typed kind, std::string_view word) const;

  /// A kind without labels leaves no section.
  void keep(State state);

 private:
  std::array<std::map<int, std::string>, all_typed.size()> labels_;
  std::array<std::map<std::string, int, std::less<>>, all_typed.size()> types_;
};

}  // namespace mote
