#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>

#include "core/state.h"

namespace mote {

/// What has numbered types.
enum class Typed { atom, bond, angle, dihedral, improper };

inline constexpr std::array all_typed{Typed::atom, Typed::bond, Typed::angle, Typed::dihedral,
                                      Typed::improper};
inline constexpr std::array link_kinds{Typed::bond, Typed::angle, Typed::dihedral, Typed::improper};

constexpr int atoms_in(Typed kind) { return std::array{1, 2, 3, 4, 4}[static_cast<int>(kind)]; }

constexpr std::string_view name_of(Typed kind) {
  return std::array{"atom", "bond", "angle", "dihedral", "improper"}[static_cast<int>(kind)];
}

/// A value for each kind.
template <class T>
struct ByKind {
  std::array<T, all_typed.size()> values{};

  T& operator[](Typed kind) { return values[static_cast<int>(kind)]; }
  const T& operator[](Typed kind) const { return values[static_cast<int>(kind)]; }
};

/// The kind's name with a capital, as it begins the titles in a data file.
std::string title_of(Typed kind);

/// "Atom Type Labels" and its like.
inline std::string label_section_of(Typed kind) { return title_of(kind) + " Type Labels"; }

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
  void keep(const State& state);

 private:
  std::array<std::map<int, std::string>, all_typed.size()> labels_;
  std::array<std::map<std::string, int, std::less<>>, all_typed.size()> types_;
};

}  // namespace mote
