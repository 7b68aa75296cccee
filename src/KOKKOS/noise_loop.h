#pragma once

#include <algorithm>

#include "KOKKOS/simd.h"
#include "core/noise.h"

namespace mote {

#if defined(MOTE_ON_HOST)
inline constexpr int noise_block = 64;

/// Noise::centred() for up to a block of atoms, in SIMD.
void draw_centred(const Noise& noise, const AtomId* ids, int count, std::array<Vec3, noise_block>& drawn);
#endif

/// Calls body(i, noise.centred(ids[i])) for each atom.
template <class Body>
void for_each_with_noise(const char* name, int count, const Rows<const AtomId>& ids, const Noise& noise,
                         const Body& body) {
#if defined(MOTE_ON_HOST)
  for_each_share(name, count, [&](int /*part*/, int begin, int end) {
    const Body local = body;
    std::array<Vec3, noise_block> drawn;
    for (int first = begin; first < end; first += noise_block) {
      const int size = std::min(noise_block, end - first);
      draw_centred(noise, &ids[first], size, drawn);
      for (int k = 0; k < size; ++k) local(first + k, drawn[k]);
    }
  });
#else
  for_each(name, count, KOKKOS_LAMBDA(int i) { body(i, noise.centred(ids[i])); });
#endif
}

}  // namespace mote
