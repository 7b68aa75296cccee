#pragma once

#include <optional>
#include <string>
#include <vector>

namespace mote {

/// c_ID, f_ID or v_name, with up to two indices that count from 1.
struct Reference {
  enum class Kind : char { compute = 'c', fix = 'f', variable = 'v' };

  Kind kind = Kind::compute;
  std::string id;
  std::vector<int> indices = {};

  /// None if the word does not begin like a reference.
  static std::optional<Reference> parse(std::string_view word);

  /// Fails if it does not.
  static Reference require(std::string_view word);

  [[nodiscard]] std::string text() const;

  /// "compute ID"
  [[nodiscard]] std::string source() const;
};

}  // namespace mote
