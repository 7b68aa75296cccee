#include "hydro/fluid_sweep.h"

#include "KOKKOS/noise_loop.h"

namespace mote {
namespace {

/// One node, or a pack of them along a row. Solid ones take part, which costs less than leaving them out.
/// Returns the square of the speed, or 1 where the node is unstable.
template <class Real, bool is_pushed, class Words>
MOTE_INLINE Real collide_at(const FluidView& fluid, const d3q19::Collision& collision, int index,
                            const Words& words) {
  d3q19::Modes<Real> modes = fluid.modes<Real>(index);

  Triple<Real> impulse{0.0, 0.0, 0.0};
  if constexpr (is_pushed) {
    impulse = fluid.impulse_at<Real>(index);
    for (int axis = 0; axis < 3; ++axis) store_at(fluid.impulse[axis] + index, Real(0.0));
    if (fluid.drive[0]) impulse = impulse + (1.0 + modes.excess_density) * fluid.acceleration_at<Real>(index);
  }
  const Real speed2 = collision.relax(modes, impulse);
  if constexpr (!std::is_null_pointer_v<Words>) collision.add_noise(modes, words);

  d3q19::store_reversed(fluid.populations, index, d3q19::populations_of(modes), d3q19::AllDirections());
  return select(modes.excess_density > -1.0, select(speed2 < 1.0, speed2, Real(1.0)), Real(1.0));
}

MOTE_INLINE SweepNews news_of(std::int64_t number, double speed2, const d3q19::Collision& collision) {
  return {speed2 < 1 ? -1 : number, speed2 >= collision.fast_speed2};
}

#if defined(MOTE_ON_HOST)

template <bool is_pushed, bool is_noisy>
SweepNews collide_rows(const FluidView& shared_fluid, const d3q19::Collision& shared_collision,
                       const Noise& noise, int first_row, int end_row) {
  using simd::Pack;
  const FluidView fluid = shared_fluid;
  const d3q19::Collision collision = shared_collision;
  const int length = fluid.block.size().x;
  std::vector<PackWords> words(is_noisy ? length / simd::lanes + 2 : 0);
  SweepNews news;
  for (int row = first_row; row < end_row; ++row) {
    const Int3 start = fluid.block.node(row * length);
    const int index = fluid.block.index(start);
    if constexpr (is_noisy) draw_words(noise, fluid.block.number(start), length, words.data());
    for (int x = 0; x < length; x += simd::lanes) {
      if (x % 8 == 0) fluid.prefetch(index + x + 64);
      Pack speed2;
      if constexpr (is_noisy) {
        speed2 = collide_at<Pack, is_pushed>(fluid, collision, index + x, words[x / simd::lanes]);
      } else {
        speed2 = collide_at<Pack, is_pushed>(fluid, collision, index + x, nullptr);
      }
      if (!simd::any(speed2 >= collision.fast_speed2)) continue;
      for (int lane = 0; lane < std::min(simd::lanes, length - x); ++lane) {
        if (fluid.wall[index + x + lane] != 0) continue;
        news.merge(news_of(fluid.block.number(start) + x + lane, speed2.each()[lane], collision));
      }
    }
  }
  return news;
}

template <bool is_pushed, bool is_noisy>
SweepNews collide_all(const FluidView& fluid, const d3q19::Collision& collision, const Noise& noise) {
  const int rows = fluid.block.size().y * fluid.block.size().z;
  const int parts = parts_for(fluid.block.count());
  return reduce_parts<SweepNews>("fluid: collide", parts, [&](int part) {
    return collide_rows<is_pushed, is_noisy>(fluid, collision, noise, share_begin(rows, part, parts),
                                             share_begin(rows, part + 1, parts));
  });
}

#else

template <bool is_pushed, bool is_noisy>
SweepNews collide_all(const FluidView& fluid, const d3q19::Collision& collision, const Noise& noise) {
  return reduce<SweepNews>(
      "fluid: collide", fluid.block.count(), KOKKOS_LAMBDA(int k, SweepNews& news) {
        const Int3 node = fluid.block.node(k);
        const int index = fluid.block.index(node);
        const std::int64_t number = fluid.block.number(node);
        const double speed2 =
            is_noisy ? collide_at<double, is_pushed>(fluid, collision, index, noise.words_of(number))
                     : collide_at<double, is_pushed>(fluid, collision, index, nullptr);
        if (fluid.wall[index] == 0) news.merge(news_of(number, speed2, collision));
      });
}

#endif

}  // namespace

SweepNews collide(const FluidView& fluid, const d3q19::Collision& collision, const Noise* noise) {
  const auto with_noise = fluid.impulse[0] ? &collide_all<true, true> : &collide_all<false, true>;
  const auto without_noise = fluid.impulse[0] ? &collide_all<true, false> : &collide_all<false, false>;
  return noise ? with_noise(fluid, collision, *noise) : without_noise(fluid, collision, {});
}

}  // namespace mote
