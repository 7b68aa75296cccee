#pragma once

#include <string>
#include <utility>
#include <vector>

#include "deck/syntax.h"

namespace mote {

/// The numbers of one pair_coeff, bond_coeff or angle_coeff line, by the names that the style declared.
class Coefficients {
 public:
  Coefficients(std::initializer_list<std::pair<std::string, double>> values = {}) : values_(values) {}

  /// Takes the numeric parameters that were given or have a default.
  Coefficients(const Syntax& syntax, const Arguments& arguments);

  double operator[](std::string_view name) const;
  [[nodiscard]] bool has(std::string_view name) const;
  void set(const std::string& name, double value);

  /// For fix adapt, whose names may differ in letter case.
  double& adjustable(std::string_view name);

  /// Adds those of `defaults` that are missing here.
  void complete_with(const Coefficients& defaults);

  /// The values in the order of `syntax`, with all their digits, each after a space.
  [[nodiscard]] std::string text(const Syntax& syntax, bool with_optional) const;

 private:
  std::vector<std::pair<std::string, double>> values_;
};

}  // namespace mote
