// Counter-based random numbers: noise is a pure function of who asks, when, and for which atom.
#pragma once

#include <array>
#include <string_view>

#include "core/vec3.h"

namespace mote {

/// Every use of random numbers. The values enter the noise, so they must never change.
enum class Purpose : std::uint32_t {
  langevin_force = 1,
  create_atoms = 2,
  formula = 3,
  delete_atoms = 4,
  set_type = 5,
  brownian_step = 6,
  csvr = 7,
  piston = 8,
  langevin_torque = 9,
  brownian_turn = 10,
  dpd_pair = 11,
  dpd_wall = 12,
  fluid_modes = 13,
  fluid_friction = 14,
  stokes_step = 15,
  stokes_turn = 16,
  stokes_waves = 17,
  stokes_drift = 18,
  plugin = 19,  ///< a plugin tells its streams apart by their owners
  brownian_velocity = 20,
  brownian_spin = 21,
  molecule_turn = 30,
  lattice_subset = 31,
  bond_creation = 32,
  bond_breaking = 33,
  bond_swap = 34,
  evaporation = 35,
};

/// One 32-bit word of Philox. KOKKOS/simd.h has a pack of them with the same functions.
struct NoiseWord {
  std::uint32_t bits = 0;

  NoiseWord() = default;
  MOTE_INLINE explicit NoiseWord(std::uint32_t value) : bits(value) {}

  MOTE_INLINE NoiseWord operator^(NoiseWord other) const { return NoiseWord(bits ^ other.bits); }

  MOTE_INLINE void multiply(std::uint32_t factor, NoiseWord& high, NoiseWord& low) const {
    const std::uint64_t product = std::uint64_t{bits} * factor;
    high.bits = static_cast<std::uint32_t>(product >> 32U);
    low.bits = static_cast<std::uint32_t>(product);
  }

  /// Uniform in (-1/2, 1/2), with a mean of exactly zero.
  [[nodiscard]] MOTE_INLINE double centred() const { return (bits + 0.5) * 0x1p-32 - 0.5; }

  /// Its k-th byte, less the mean of all bytes.
  [[nodiscard]] MOTE_INLINE double centred_byte(int k) const { return (bits >> (8 * k) & 255U) - 127.5; }
};

/// Philox 4x32-10 (Salmon, Moraes, Dror and Shaw 2011).
template <class Word>
MOTE_INLINE std::array<Word, 4> philox(std::array<Word, 4> counter, std::uint64_t key) {
  auto key0 = static_cast<std::uint32_t>(key);
  auto key1 = static_cast<std::uint32_t>(key >> 32U);
  for (int round = 0; round < 10; ++round) {
    std::array<Word, 4> next;
    counter[0].multiply(0xD2511F53, next[2], next[3]);
    counter[2].multiply(0xCD9E8D57, next[0], next[1]);
    next[0] = next[0] ^ counter[1] ^ Word(key0);
    next[2] = next[2] ^ counter[3] ^ Word(key1);
    counter = next;
    key0 += 0x9E3779B9;
    key1 += 0xBB67AE85;
  }
  return counter;
}

/// The noise of one user at one tick of the noise clock.
struct Noise {
  std::uint64_t key = 0;
  std::uint64_t tick = 0;

  template <class Word>
  [[nodiscard]] MOTE_INLINE std::array<Word, 4> words(Word id_low, Word id_high) const {
    return philox<Word>({id_low, id_high, Word(static_cast<std::uint32_t>(tick)),
                         Word(static_cast<std::uint32_t>(tick >> 32U))},
                        key);
  }

  [[nodiscard]] MOTE_INLINE std::array<NoiseWord, 4> words_of(AtomId id) const {
    return words(NoiseWord(static_cast<std::uint32_t>(id)),
                 NoiseWord(static_cast<std::uint32_t>(static_cast<std::uint64_t>(id) >> 32U)));
  }

  /// For noise that is independent of this, and of that at any other tick.
  [[nodiscard]] std::uint64_t derived_key() const {
    const auto mixed = words_of(0);
    return std::uint64_t{mixed[0].bits} << 32U | mixed[1].bits;
  }

  /// Three independent numbers, uniform in (-1/2, 1/2).
  [[nodiscard]] MOTE_INLINE Vec3 centred(AtomId id) const {
    const auto drawn = words_of(id);
    return {drawn[0].centred(), drawn[1].centred(), drawn[2].centred()};
  }
};

/// A family of noise, independent of every other with another seed, purpose or owner.
class NoiseStream {
 public:
  NoiseStream(std::int64_t seed, Purpose purpose, std::string_view owner = {}) {
    absorb(static_cast<std::uint64_t>(seed));
    absorb(static_cast<std::uint64_t>(purpose));
    for (const char letter : owner) absorb(static_cast<unsigned char>(letter));
  }

  [[nodiscard]] Noise at(std::uint64_t tick) const { return {key_, tick}; }

 private:
  void absorb(std::uint64_t value) { key_ = at(value).derived_key(); }

  std::uint64_t key_ = 0;
};

}  // namespace mote
