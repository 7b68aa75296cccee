#pragma once

#include <array>
#include <bit>
#include <optional>
#include <utility>

#include "core/state.h"

namespace mote {

/// Park and Miller's minimal generator. It is here only so that set-up commands give LAMMPS's numbers.
class ParkMiller {
 public:
  static constexpr std::int64_t modulus = 2147483647;

  explicit ParkMiller(std::int64_t seed) : state_(seed) {}

  /// A generator of its own for each position, by Jenkins's one-at-a-time hash.
  ParkMiller(std::int64_t seed, const Vec3& position) : state_(hash(seed, position)) {
    for (int draw = 0; draw < 5; ++draw) uniform();
  }

  double uniform() {
    state_ = state_ * multiplier % modulus;
    return static_cast<double>(state_) * (1.0 / modulus);
  }

  /// The polar Box-Muller method.
  double gaussian() {
    if (spare_) return *std::exchange(spare_, std::nullopt);
    while (true) {
      const double first = 2 * uniform() - 1;
      const double second = 2 * uniform() - 1;
      const double r2 = first * first + second * second;
      if (r2 >= 1 || r2 == 0) continue;
      const double factor = sqrt(-2 * log(r2) / r2);
      spare_ = first * factor;
      return second * factor;
    }
  }

  void keep(State& state) {
    state("state", state_);
    state("spare", spare_);
    state.require(state_ > 0 && state_ < modulus, "state");
  }

  /// As `draws` calls of uniform(), in logarithmic time.
  void skip(std::int64_t draws) {
    for (std::int64_t factor = multiplier; draws > 0; draws /= 2, factor = factor * factor % modulus) {
      if (draws % 2 == 1) state_ = state_ * factor % modulus;
    }
  }

 private:
  static constexpr std::int64_t multiplier = 16807;

  static std::int64_t hash(std::int64_t seed, const Vec3& position) {
    std::uint32_t state = 0;
    const auto absorb = [&]<class Value>(Value value) {
      for (const signed char byte : std::bit_cast<std::array<signed char, sizeof(Value)>>(value)) {
        state += static_cast<std::uint32_t>(byte);
        state += state << 10U;
        state ^= state >> 6U;
      }
    };
    absorb(static_cast<std::int32_t>(seed));
    for (int axis = 0; axis < 3; ++axis) absorb(position[axis]);
    state += state << 3U;
    state ^= state >> 11U;
    state += state << 15U;
    state &= 0x7ffffffU;
    return state == 0 ? 1 : state;
  }

  std::int64_t state_;
  std::optional<double> spare_;
};

}  // namespace mote
