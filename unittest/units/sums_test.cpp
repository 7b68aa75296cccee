#include <algorithm>
#include <random>

#include "KOKKOS/elementary.h"
#include "core/binned_sums.h"
#include "core/box.h"
#include "core/exact_sum.h"
#include "core/quantum.h"
#include "support/catch.h"

namespace mote::test {
namespace {

double sum_in_groups(const std::vector<double>& terms, std::size_t groups) {
  std::vector<ExactSum> partial(groups);
  for (std::size_t k = 0; k < terms.size(); ++k) partial[k * groups / terms.size()].add(terms[k]);
  ExactSum total;
  for (const ExactSum& part : partial) total.merge(part);
  return total.value();
}

TEST_CASE("an exact sum depends on neither order nor grouping") {
  std::mt19937_64 random(1);
  for (const int spread : {1, 30, 300}) {
    std::vector<double> terms(2000);
    for (double& term : terms) {
      term = std::ldexp(std::normal_distribution<>()(random),
                        std::uniform_int_distribution<>(-spread, spread)(random));
    }
    const double first = sum_in_groups(terms, 1);
    for (const std::size_t groups : {2, 7, 2000}) {
      std::ranges::shuffle(terms, random);
      CHECK(sum_in_groups(terms, groups) == first);
    }
  }
}

TEST_CASE("an exact sum equals the sum of integers") {
  std::mt19937_64 random(2);
  for (const int exponent : {-900, -40, 0, 13, 700}) {
    std::int64_t expected = 0;
    ExactSum sum;
    for (int k = 0; k < 1000; ++k) {
      const auto term = std::uniform_int_distribution<std::int64_t>(-(1LL << 42), 1LL << 42)(random);
      expected += term;
      sum.add(std::ldexp(static_cast<double>(term), exponent));
    }
    CHECK(sum.value() == std::ldexp(static_cast<double>(expected), exponent));
  }
}

TEST_CASE("an exact sum survives cancellation, and shows what is not finite") {
  CHECK(sum_in_groups({1e9, 0.1, -1e9}, 1) == 0.1);
  CHECK(sum_in_groups({-0.3}, 1) == -0.3);
  CHECK(ExactSum().value() == 0);
  CHECK(std::isnan(sum_in_groups({1, HUGE_VAL, 2}, 3)));
}

TEST_CASE("a quantum rounds symmetrically, and leaves huge terms right") {
  const Quantum quantum(0x1p-34);
  std::mt19937_64 random(3);
  for (int k = 0; k < 1000; ++k) {
    const double term = std::normal_distribution<>(0, 50)(random);
    const double rounded = quantum.round(term);
    REQUIRE(std::abs(rounded - term) <= 0x1p-35);
    REQUIRE(std::fmod(rounded, 0x1p-34) == 0);
    REQUIRE(quantum.round(-term) == -rounded);
  }
  CHECK_THAT(quantum.round(-3.7e15), WithinRel(-3.7e15, 1e-15));
}

TEST_CASE("binned sums of vectors over 60 decades are right, in any order and grouping") {
  std::mt19937_64 random(21);
  for (int trial = 0; trial < 200; ++trial) {
    const double middle = std::uniform_real_distribution<>(-200, 200)(random);
    const double decades = std::uniform_real_distribution<>(0, 30)(random);
    std::vector<BinnedSums<2>::Terms> terms(50);
    std::array<long double, 2> expected{};
    double largest = 0;
    for (auto& term : terms) {
      for (int k = 0; k < 2; ++k) {
        const double size = std::pow(10, middle + decades * std::uniform_real_distribution<>(-1, 1)(random));
        expected[k] += term[k] = random() % 2 == 0 ? size : -size;
        largest = std::max(largest, size);
      }
    }
    BinnedSums<2> whole;
    for (const auto& term : terms) whole.add(term);
    std::ranges::shuffle(terms, random);
    std::array<BinnedSums<2>, 3> parts;
    for (const auto& term : terms) parts[random() % 3].add(term);
    for (const int part : {2, 1}) parts[0].merge(parts[part]);
    for (int k = 0; k < 2; ++k) {
      REQUIRE(parts[0][k] == whole[k]);
      REQUIRE_THAT(whole[k], WithinAbs(static_cast<double>(expected[k]), 4e-15 * largest));
    }
  }
  BinnedSums<2> spoilt;
  for (const double term : {1.0, HUGE_VAL, 1e300}) spoilt.add({term, 0});
  CHECK(std::isnan(spoilt[0]));
}

TEST_CASE("the elementary functions agree with the C library's") {
  std::mt19937_64 random(14);
  for (int k = 0; k < 20'000; ++k) {
    const double x = std::uniform_real_distribution<>(-1, 1)(random);
    REQUIRE_THAT(exponential(690 * x * x * x), WithinRel(std::exp(690 * x * x * x), 4e-16));
    REQUIRE_THAT(logarithm(std::exp(690 * x * x * x)), WithinRel(std::log(std::exp(690 * x * x * x)), 7e-16));
    REQUIRE_THAT(small_sine(1.5708 * x), WithinAbs(std::sin(1.5708 * x), 4e-16));
    REQUIRE_THAT(small_cosine(1.5708 * x), WithinAbs(std::cos(1.5708 * x), 4e-16));
  }
}

TEST_CASE("the elementary functions are right to the last places of a float too") {
  std::mt19937_64 random(15);
  for (int k = 0; k < 20'000; ++k) {
    const double x = std::uniform_real_distribution<>(-1, 1)(random);
    const Single power = 79 * x * x * x;
    const Single positive = std::exp(widened(power));
    const Single angle = 1.5708 * x;
    REQUIRE_THAT(widened(exponential(power)), WithinRel(std::exp(widened(power)), 2e-7));
    REQUIRE_THAT(widened(logarithm(positive)), WithinRel(std::log(widened(positive)), 3e-7));
    REQUIRE_THAT(widened(small_sine(angle)), WithinAbs(std::sin(widened(angle)), 2e-7));
    REQUIRE_THAT(widened(small_cosine(angle)), WithinAbs(std::cos(widened(angle)), 2e-7));
  }
}

TEST_CASE("on the grid, a path does not depend on when it was wrapped") {
  Box box;
  box.define({{-1.3, 0.7, 100.1}, {2.9, 3.3, 103.7}});
  box.snap_to_grid(2.5);
  std::mt19937_64 random(4);
  std::normal_distribution<> step(0.05, 0.2);
  Vec3 eager = box.on_grid({0.1, 1.1, 101.3});
  Vec3 lazy = eager;
  Int3 eager_image;
  Int3 lazy_image;
  for (int k = 1; k <= 3000; ++k) {
    const Vec3 move = box.grid_step({step(random), -step(random), step(random)});
    box.wrap(eager += move, eager_image);
    lazy += move;
    if (k % 100 == 0) box.wrap(lazy, lazy_image);
    REQUIRE(box.unwrapped(lazy, lazy_image) == box.unwrapped(eager, eager_image));
  }
  CHECK(lazy == eager);
  CHECK(eager_image.y < -20);
}

}  // namespace
}  // namespace mote::test
