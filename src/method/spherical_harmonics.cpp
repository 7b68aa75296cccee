#include "method/spherical_harmonics.h"

#include <algorithm>
#include <numbers>
#include <utility>

namespace mote {
namespace {

/// Wigner's symbol for three equal degrees, by Racah's formula. The factorials reach up to 3 l + 1.
double three_j_symbol(int l, int m1, int m2, std::span<const long double> factorial) {
  const int m3 = -m1 - m2;
  long double sum = 0;
  for (int k = std::max({0, -m1, m2}); k <= std::min({l, l - m1, l + m2}); ++k) {
    sum += (k % 2 == 0 ? 1 : -1) / (factorial[k] * factorial[k + m1] * factorial[k - m2] * factorial[l - k] *
                                    factorial[l - m1 - k] * factorial[l + m2 - k]);
  }
  sum *= std::sqrt(factorial[l] * factorial[l] * factorial[l] / factorial[3 * l + 1]);
  for (const int m : {m1, m2, m3}) sum *= std::sqrt(factorial[l + m] * factorial[l - m]);
  return static_cast<double>(m3 % 2 == 0 ? sum : -sum);
}

}  // namespace

MeanHarmonics::MeanHarmonics(int degree, bool has_cubic_invariant) : degree_(degree) {
  sectoral_.push_back(0.5 * std::numbers::inv_sqrtpi);
  for (int m = 0; m <= degree; ++m) {
    if (m > 0) sectoral_.push_back(-sqrt(1 + 0.5 / m) * sectoral_.back());
    double fall = 0;
    for (int n = m + 1; n <= degree; ++n) {
      const double rise = sqrt((4.0 * n * n - 1) / (n * n - m * m));
      recurrences_.push_back({rise, std::exchange(fall, 1 / rise)});
    }
  }
  // For an odd degree the invariant vanishes.
  if (!has_cubic_invariant || degree % 2 != 0) return;
  std::vector<long double> factorial{1};
  for (int n = 1; n <= 3 * degree + 1; ++n) factorial.push_back(n * factorial.back());
  for (int m1 = -degree; m1 <= degree; ++m1) {
    for (int m2 = std::max(-degree, -degree - m1); m2 <= std::min(degree, degree - m1); ++m2) {
      couplings_.push_back({m1, m2, three_j_symbol(degree, m1, m2, factorial)});
    }
  }
}

void MeanHarmonics::average_over(std::span<const Vec3> vectors) {
  means_.assign(degree_ + 1, 0);
  for (const Vec3& vector : vectors) {
    const Vec3 unit = vector / norm(vector);
    std::complex<double> power = 1;  // of sin(theta) exp(i phi)
    auto step = recurrences_.begin();
    for (int m = 0; m <= degree_; ++m) {
      double before = 0;
      double legendre = sectoral_[m];
      for (int n = m + 1; n <= degree_; ++n, ++step) {
        before = std::exchange(legendre, step->rise * (unit.z * legendre - step->fall * before));
      }
      means_[m] += legendre * power;
      power *= std::complex(unit.x, unit.y);
    }
  }
  for (std::complex<double>& mean : means_) mean /= static_cast<double>(vectors.size());
}

double MeanHarmonics::length() const {
  double sum = 0;
  for (int m = 0; m <= degree_; ++m) sum += (m == 0 ? 1 : 2) * std::norm(means_[m]);
  return sqrt(sum);
}

double MeanHarmonics::cubic_invariant() const {
  const MeanHarmonics& y = *this;
  double sum = 0;
  for (const auto& [m1, m2, symbol] : couplings_) sum += symbol * (y[m1] * y[m2] * y[-m1 - m2]).real();
  return sum;
}

}  // namespace mote
