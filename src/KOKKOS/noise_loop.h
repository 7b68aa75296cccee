#pragma once

#include <algorithm>

#include "KOKKOS/elementary.h"
#include "KOKKOS/triple.h"
#include "core/noise.h"

namespace mote {

/// Uniform in (-1/2, 1/2), or a unit Gaussian.
enum class NoiseShape { uniform, gaussian };

inline double variance_of(NoiseShape shape) { return shape == NoiseShape::uniform ? 1.0 / 12 : 1; }

/// Three numbers from Philox's words. Gaussians come by Box and Muller's method, and reach 6.7.
template <NoiseShape shape, class Word>
MOTE_INLINE auto shaped(const std::array<Word, 4>& words) {
  using Real = decltype(words[0].centred());
  if constexpr (shape == NoiseShape::uniform) {
    return Triple<Real>{words[0].centred(), words[1].centred(), words[2].centred()};
  } else {
    const Real radius = sqrt(-2.0 * noise_logarithm(words[0].centred() + 0.5));
    const Real half_angle = std::numbers::pi * words[1].centred();
    const Real sine = small_sine(half_angle);
    const Real third = sqrt(-2.0 * noise_logarithm(words[2].centred() + 0.5)) *
                       small_sine(std::numbers::pi * words[3].centred());
    return Triple<Real>{radius * (1.0 - 2.0 * sine * sine), radius * (2.0 * sine * small_cosine(half_angle)),
                        third};
  }
}

MOTE_INLINE Vec3 drawn_for(AtomId id, const Noise& noise, NoiseShape shape) {
  const auto words = noise.words_of(id);
  return to_vec(shape == NoiseShape::uniform ? shaped<NoiseShape::uniform>(words)
                                             : shaped<NoiseShape::gaussian>(words));
}

#if defined(MOTE_ON_HOST)
inline constexpr int noise_block = 64;

/// drawn_for() for up to a block of atoms, in SIMD.
void draw_block(const Noise& noise, NoiseShape shape, const AtomId* ids, int count,
                std::array<Vec3, noise_block>& drawn);
#endif

/// Calls body(i, drawn_for(ids[i], noise, shape)) for each atom.
template <class Body>
void for_each_with_noise(const char* name, int count, const Rows<const AtomId>& ids, const Noise& noise,
                         NoiseShape shape, const Body& body) {
#if defined(MOTE_ON_HOST)
  for_each_share(name, count, [&](int /*part*/, int begin, int end) {
    const Body local = body;
    std::array<Vec3, noise_block> drawn;
    for (int first = begin; first < end; first += noise_block) {
      const int size = std::min(noise_block, end - first);
      draw_block(noise, shape, &ids[first], size, drawn);
      for (int k = 0; k < size; ++k) local(first + k, drawn[k]);
    }
  });
#else
  for_each(name, count, KOKKOS_LAMBDA(int i) { body(i, drawn_for(ids[i], noise, shape)); });
#endif
}

}  // namespace mote
