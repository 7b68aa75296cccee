#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/text.h"

namespace mote {

/// One section of a file for pair_style table.
struct TabulatedPotential {
  std::vector<double> r;
  std::vector<double> energy;
  std::vector<double> force;
  std::optional<std::pair<double, double>> force_slopes;  ///< at both ends

  static TabulatedPotential parse(const std::string& path, Words lines, const std::string& keyword);
};

/// The cubic spline through some points that has the given slopes at its ends.
class Spline {
 public:
  Spline(std::vector<double> x, std::vector<double> y, double first_slope, double last_slope);

  double operator()(double x) const;

  /// The coefficients of interval k, as a polynomial in the fraction of the way through it.
  [[nodiscard]] std::array<double, 4> polynomial(std::size_t k) const;

 private:
  std::vector<double> x_;
  std::vector<double> y_;
  std::vector<double> slopes_;
};

}  // namespace mote
