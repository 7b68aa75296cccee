#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/text.h"

namespace mote {

/// One section of a file for a style `table`.
struct TabulatedPotential {
  enum class Kind { pair, bond, angle, dihedral };

  std::vector<double> r;  ///< or the angle, in radians, to which the forces then refer too
  std::vector<double> energy;
  std::vector<double> force;                              ///< none under NOF
  std::optional<std::pair<double, double>> force_slopes;  ///< at both ends
  std::optional<double> rest_length;

  static TabulatedPotential parse(const std::string& path, Words lines, const std::string& keyword,
                                  Kind kind = Kind::pair);

  /// As given, or else those between the two rows at each end.
  [[nodiscard]] std::pair<double, double> end_slopes() const;
};

/// The cubic spline through some points that has the given slopes at its ends.
class Spline {
 public:
  Spline(std::vector<double> x, std::vector<double> y, double first_slope, double last_slope);

  /// The one that repeats after `period`, which must exceed what the points span. It has one more interval.
  static Spline periodic(std::vector<double> x, std::vector<double> y, double period);

  double operator()(double x) const;

  /// The coefficients of interval k, as a polynomial in the fraction of the way through it.
  [[nodiscard]] std::array<double, 4> polynomial(std::size_t k) const;

 private:
  std::vector<double> x_;
  std::vector<double> y_;
  std::vector<double> slopes_;
};

}  // namespace mote
