#pragma once

#include <complex>
#include <span>
#include <vector>

#include "core/vec3.h"

namespace mote {

/// The mean of the spherical harmonics of one degree l over some directions, in the phase convention of
/// Condon and Shortley, and its invariants under rotation (Steinhardt, Nelson and Ronchetti 1983).
class MeanHarmonics {
 public:
  /// Beyond this degree, the terms of a 3j symbol cancel to too few digits.
  static constexpr int highest_cubic_degree = 55;

  MeanHarmonics(int degree, bool has_cubic_invariant);

  /// The vectors may have any length but 0.
  void average_over(std::span<const Vec3> vectors);

  [[nodiscard]] int degree() const { return degree_; }

  /// For m from -l to l.
  [[nodiscard]] std::complex<double> operator[](int m) const {
    return m >= 0 ? means_[m] : (m % 2 == 0 ? 1.0 : -1.0) * std::conj(means_[-m]);
  }

  /// The root of the sum of their squared moduli.
  [[nodiscard]] double length() const;

  /// W_l
  [[nodiscard]] double cubic_invariant() const;

 private:
  /// P(n, m) = rise (z P(n - 1, m) - fall P(n - 2, m)), for normalised Legendre functions.
  struct Recurrence {
    double rise;
    double fall;
  };
  struct Coupling {
    int m1;
    int m2;
    double symbol;
  };

  int degree_;
  std::vector<double> sectoral_;         // by m: P(m, m) without its power of sin(theta)
  std::vector<Recurrence> recurrences_;  // by m, and then by n from m + 1 to l
  std::vector<Coupling> couplings_;
  std::vector<std::complex<double>> means_;
};

}  // namespace mote
