// From the rows of atoms and tables to the lanes of packs, and back.
#pragma once

#include "KOKKOS/simd_pack.h"
#include "KOKKOS/triple.h"
#include "core/quantum.h"

#if HWY_MAX_BYTES < 32
#include "KOKKOS/plain_rows.h"
#endif

namespace mote::simd {

/// The 16 bytes from `column` on at each lane's own address, turned into a pack for each number.
MOTE_INLINE std::array<Pack, 2> gather_columns(const PerLane<const double*>& rows, int column) {
#if HWY_MAX_BYTES >= 32
  const hn::Half<Doubles> half;
  const auto even =
      hn::Combine(Doubles(), hn::LoadU(half, rows[2] + column), hn::LoadU(half, rows[0] + column));
  const auto odd =
      hn::Combine(Doubles(), hn::LoadU(half, rows[3] + column), hn::LoadU(half, rows[1] + column));
  return {Pack(hn::InterleaveLower(Doubles(), even, odd)), Pack(hn::InterleaveUpper(Doubles(), even, odd))};
#else
  std::array<PerLane<double>, 2> columns;
  for (int lane = 0; lane < lanes; ++lane) {
    columns[0][lane] = rows[lane][column];
    columns[1][lane] = rows[lane][column + 1];
  }
  return {Pack(columns[0]), Pack(columns[1])};
#endif
}

MOTE_INLINE std::array<SinglePack, 4> gather_columns(const std::array<const float*, SinglePack::width>& rows,
                                                     int column) {
#if HWY_MAX_BYTES >= 32
  const Floats tag;
  const hn::Half<Floats> half;
  std::array<SinglePack, 4> both;
  for (int k = 0; k < 4; ++k) {
    both[k].values =
        hn::Combine(tag, hn::LoadU(half, rows[4 + k] + column), hn::LoadU(half, rows[k] + column));
  }
  const auto zipped = [&](const std::array<SinglePack, 4>& a) {
    return std::array{SinglePack(hn::InterleaveLower(tag, a[0].values, a[2].values)),
                      SinglePack(hn::InterleaveUpper(tag, a[0].values, a[2].values)),
                      SinglePack(hn::InterleaveLower(tag, a[1].values, a[3].values)),
                      SinglePack(hn::InterleaveUpper(tag, a[1].values, a[3].values))};
  };
  return zipped(zipped(both));
#else
  std::array<SinglePack::Each, 4> columns;
  for (int k = 0; k < 4; ++k) {
    for (int lane = 0; lane < SinglePack::width; ++lane) columns[k][lane] = rows[lane][column + k];
  }
  return {SinglePack(columns[0]), SinglePack(columns[1]), SinglePack(columns[2]), SinglePack(columns[3])};
#endif
}

MOTE_INLINE Triple<Pack> gather(const Vec3* vectors, const PerLane<int>& index) {
  PerLane<const double*> rows;
  for (int lane = 0; lane < lanes; ++lane) {
    rows[lane] = reinterpret_cast<const double*>(vectors + index[lane]);
  }
  const auto xy = gather_columns(rows, 0);
  return {xy[0], xy[1], gather_columns(rows, 2)[0]};
}

/// Reads one number too many, which the spare rows allow. That is faster than filling single lanes.
MOTE_INLINE Pack gather(const PerLane<const double*>& numbers) { return gather_columns(numbers, 0)[0]; }

MOTE_INLINE Pack gather(const double* numbers, const PerLane<int>& index) {
  PerLane<const double*> rows;
  for (int lane = 0; lane < lanes; ++lane) rows[lane] = numbers + index[lane];
  return gather(rows);
}

#if HWY_MAX_BYTES >= 32
/// A Vec3 held in a register.
using Row = Pack;
MOTE_INLINE Row load(const Vec3& from) {
  return Row(hn::Load(Doubles(), reinterpret_cast<const double*>(&from)));
}
MOTE_INLINE void store(Vec3& to, Row row) {
  hn::Store(row.values, Doubles(), reinterpret_cast<double*>(&to));
}

MOTE_INLINE PerLane<Row> rows_of(const Triple<Pack>& a) {
  const Doubles tag;
  const auto xy_even = hn::InterleaveLower(tag, a.x.values, a.y.values);
  const auto xy_odd = hn::InterleaveUpper(tag, a.x.values, a.y.values);
  const auto z_even = hn::InterleaveLower(tag, a.z.values, hn::Zero(tag));
  const auto z_odd = hn::InterleaveUpper(tag, a.z.values, hn::Zero(tag));
  return {Row(hn::ConcatLowerLower(tag, z_even, xy_even)), Row(hn::ConcatLowerLower(tag, z_odd, xy_odd)),
          Row(hn::ConcatUpperUpper(tag, z_even, xy_even)), Row(hn::ConcatUpperUpper(tag, z_odd, xy_odd))};
}

MOTE_INLINE Triple<Pack> columns_of(const PerLane<Row>& rows) {
  const Doubles tag;
  const auto xz_first = hn::InterleaveLower(tag, rows[0].values, rows[1].values);
  const auto xz_last = hn::InterleaveLower(tag, rows[2].values, rows[3].values);
  const auto y_first = hn::InterleaveUpper(tag, rows[0].values, rows[1].values);
  const auto y_last = hn::InterleaveUpper(tag, rows[2].values, rows[3].values);
  return {Pack(hn::ConcatLowerLower(tag, xz_last, xz_first)),
          Pack(hn::ConcatLowerLower(tag, y_last, y_first)),
          Pack(hn::ConcatUpperUpper(tag, xz_last, xz_first))};
}

MOTE_INLINE Row rounded_product(const Quantum& quantum, double factor, Row row) {
  return quantum.round_product(Pack(factor), row);
}

MOTE_INLINE Row row_of(double value) { return value; }
MOTE_INLINE Row larger_magnitudes(Row largest, Row a) {
  return Row(hn::Max(largest.values, hn::Abs(a.values)));
}

MOTE_INLINE Row cross(Row a, Row b) {
  alignas(32) static constexpr std::array<std::int64_t, 4> yzx{1, 2, 0, 3};
  const auto turned = [](Row c) {
    return Row(hn::TableLookupLanes(c.values, hn::SetTableIndices(Doubles(), yzx.data())));
  };
  return turned(a * turned(b) - turned(a) * b);
}
#else
MOTE_INLINE PerLane<Row> rows_of(const Triple<Pack>& a) {
  PerLane<Row> rows;
  for (int lane = 0; lane < lanes; ++lane) {
    rows[lane] = {a.x.each()[lane], a.y.each()[lane], a.z.each()[lane]};
  }
  return rows;
}

MOTE_INLINE Triple<Pack> columns_of(const PerLane<Row>& rows) {
  std::array<PerLane<double>, 3> columns;
  for (int axis = 0; axis < 3; ++axis) {
    for (int lane = 0; lane < lanes; ++lane) columns[axis][lane] = rows[lane][axis];
  }
  return {Pack(columns[0]), Pack(columns[1]), Pack(columns[2])};
}

MOTE_INLINE Row rounded_product(const Quantum& quantum, double factor, const Row& row) {
  return {quantum.round_product(factor, row.x), quantum.round_product(factor, row.y),
          quantum.round_product(factor, row.z)};
}
#endif

MOTE_INLINE void add_to(Vec3& target, const Row& row) { store(target, load(target) + row); }
MOTE_INLINE void subtract_from(Vec3& target, const Row& row) { store(target, load(target) - row); }

/// Adds each lane's vector to that lane's atom.
MOTE_INLINE void add_each(Vec3* sums, const PerLane<int>& atoms, const Triple<Pack>& vectors) {
  const auto rows = rows_of(vectors);
  for (int lane = 0; lane < lanes; ++lane) add_to(sums[atoms[lane]], rows[lane]);
}

/// The same, and takes it from the lane's other atom.
MOTE_INLINE void add_actions_and_reactions(Vec3* f, const PerLane<int>& atoms, const PerLane<int>& others,
                                           const Triple<Pack>& forces) {
  const auto rows = rows_of(forces);
  for (int lane = 0; lane < lanes; ++lane) {
    add_to(f[atoms[lane]], rows[lane]);
    subtract_from(f[others[lane]], rows[lane]);
  }
}

/// Appends the chosen values, and may scribble on a pack's worth of places. Returns how many they are.
MOTE_INLINE int append_where(PackMask chosen, const PerLane<int>& values, int* out) {
  std::array<std::uint8_t, 8> bytes{};
  hn::StoreMaskBits(Doubles(), chosen.bits, bytes.data());
  int count = 0;
  for (int lane = 0; lane < lanes; ++lane) {
    out[count] = values[lane];
    count += static_cast<int>(bytes[0] >> lane & 1U);
  }
  return count;
}

/// Turns one struct of numbers a lane into the same struct of packs. `Stored` is padded to 16 bytes.
template <class Packed, class Real = Pack, class Stored>
MOTE_INLINE Packed gather_struct(const std::array<const Stored*, Real::width>& structs) {
  using Number = typename Real::Each::value_type;
  constexpr int members = sizeof(Packed) / sizeof(Real);
  constexpr int together = 16 / sizeof(Number);
  static_assert(sizeof(Stored) % 16 == 0 && sizeof(Stored) >= members * sizeof(Number));
  std::array<const Number*, Real::width> rows;
  for (int lane = 0; lane < Real::width; ++lane) rows[lane] = reinterpret_cast<const Number*>(structs[lane]);
  // Not std::bit_cast, of which g++ makes a call of memcpy.
  Packed packed;
  auto* const packs = reinterpret_cast<Real*>(&packed);
#pragma GCC unroll 8
  for (int column = 0; column < members; column += together) {
    const auto columns = gather_columns(rows, column);
    for (int k = 0; k < together && column + k < members; ++k) packs[column + k] = columns[k];
  }
  return packed;
}

template <class Packed, class Real = Pack, class Stored>
MOTE_INLINE Packed broadcast_struct(const Stored& one) {
  std::array<const Stored*, Real::width> same;
  same.fill(&one);
  return gather_struct<Packed, Real>(same);
}

template <template <class> class Struct>
MOTE_INLINE Struct<Pack> read_at(Pack addresses) {
  const PerLane<double> each = addresses.each();
  PerLane<const Struct<double>*> structs;
  for (int lane = 0; lane < lanes; ++lane) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    structs[lane] = reinterpret_cast<const Struct<double>*>(static_cast<std::intptr_t>(each[lane]));
  }
  return gather_struct<Struct<Pack>>(structs);
}

}  // namespace mote::simd
