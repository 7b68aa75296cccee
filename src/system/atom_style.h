#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mote {

/// What atoms carry beyond the fields that all have.
struct AtomStyle {
  std::string_view name = "atomic";
  bool molecule = false;
  bool charge = false;
  bool bonds = false;
  bool angles = false;

  /// The columns of a data file's Atoms section, without the image flags.
  [[nodiscard]] std::vector<std::string> data_columns() const;

  static std::vector<std::string> names();
  static AtomStyle named(std::string_view name);
};

}  // namespace mote
