// Loops and reductions in Kokkos's default execution space.
#pragma once

#include <Kokkos_Core.hpp>
#include <array>
#include <string>
#include <vector>

#include "KOKKOS/mock_device.h"
#include "core/portable.h"

#if !defined(KOKKOS_ENABLE_CUDA) && !defined(KOKKOS_ENABLE_HIP) && !defined(KOKKOS_ENABLE_SYCL) && \
    !defined(MOTE_MOCK_DEVICE)
#define MOTE_ON_HOST
#endif

namespace mote {

#if defined(MOTE_ON_HOST)
inline constexpr bool on_host = true;
#else
inline constexpr bool on_host = false;
#endif

/// What kernels work on: a view that owns nothing, and so is cheap to capture.
template <class T>
using Rows = Kokkos::View<T*, Kokkos::MemoryUnmanaged>;

std::string backend_name();
int host_threads();

/// How many threads a host loop over `count` items is worth.
int parts_for(int count);

namespace detail {
void run_parts(const char* name, int parts, void (*call)(const void*, int), const void* body);
}

/// Calls body(part) once for each part, on the host's threads. The type is erased before it reaches Kokkos,
/// which keeps each loop cheap to compile.
template <class Body>
void run_parts(const char* name, int parts, const Body& body) {
  detail::run_parts(
      name, parts, [](const void* erased, int part) { (*static_cast<const Body*>(erased))(part); }, &body);
}

/// Merges what body(part) returns for each part.
template <class Total, class Body>
Total reduce_parts(const char* name, int parts, const Body& body) {
  Total total{};
  std::vector<Total> others(parts - 1);
  run_parts(name, parts, [&](int part) { (part == 0 ? total : others[part - 1]) = body(part); });
  for (const Total& other : others) total.merge(other);
  return total;
}

inline int share_begin(int count, int part, int parts) {
  return static_cast<int>(std::int64_t{count} * part / parts);
}

/// Calls body(part, begin, end) for consecutive shares of [0, count).
template <class Body>
void for_each_share(const char* name, int count, const Body& body) {
  const int parts = parts_for(count);
  run_parts(name, parts, [&](int part) {
    body(part, share_begin(count, part, parts), share_begin(count, part + 1, parts));
  });
}

template <class Body>
void for_each(const char* name, int count, const Body& body) {
#if defined(MOTE_ON_HOST)
  for_each_share(name, count, [&](int /*part*/, int begin, int end) {
    const Body local = body;  // no store can alias a local copy, so its captures stay in registers
    for (int i = begin; i < end; ++i) local(i);
  });
#elif defined(MOTE_MOCK_DEVICE)
  static_cast<void>(name);
  const Body local = body;
  const mock_device::Reach reach(mock_device::Memory::device);
  for (int i = count - 1; i >= 0; --i) local(i);  // backwards, so that no kernel relies on the order
#else
  Kokkos::parallel_for(name, Kokkos::RangePolicy<>(0, count), body);
#endif
}

/// Merges what body(part, begin, end) returns for each share.
template <class Total, class Body>
Total reduce_shares(const char* name, int count, const Body& body) {
  const int parts = parts_for(count);
  return reduce_parts<Total>(name, parts, [&](int part) {
    return body(part, share_begin(count, part, parts), share_begin(count, part + 1, parts));
  });
}

#if !defined(MOTE_ON_HOST)
namespace detail {
template <class Total, class Body>
struct Reduction {
  using value_type = Total;
  Body body;
  KOKKOS_FUNCTION void operator()(int i, Total& total) const { body(i, total); }
  KOKKOS_FUNCTION void init(Total& total) const { total = Total{}; }
  KOKKOS_FUNCTION void join(Total& total, const Total& other) const { total.merge(other); }
};
}  // namespace detail
#endif

/// Calls body(i, total) for each i. A Total starts out neutral, and its merge() must not depend on order.
template <class Total, class Body>
Total reduce(const char* name, int count, const Body& body) {
#if defined(MOTE_ON_HOST)
  return reduce_shares<Total>(name, count, [&](int /*part*/, int begin, int end) {
    const Body local = body;
    Total total{};
    for (int i = begin; i < end; ++i) local(i, total);
    return total;
  });
#elif defined(MOTE_MOCK_DEVICE)
  std::array<Total, 2> totals{};
  for_each(name, count, [&totals, body](int i) { body(i, totals[i % 2]); });
  totals[0].merge(totals[1]);
  return totals[0];
#else
  Total total{};
  Kokkos::parallel_reduce(name, Kokkos::RangePolicy<>(0, count), detail::Reduction<Total, Body>{body}, total);
  return total;
#endif
}

/// Replaces the first `count` values by their exclusive prefix sums, and puts the total after them.
int exclusive_scan(const Rows<int>& values, int count);

#if defined(MOTE_ON_HOST) && !defined(KOKKOS_ENABLE_OPENMP) && !defined(KOKKOS_ENABLE_THREADS)
// One thread needs no locks, but a serial Kokkos 3 would still take them.
template <class T>
MOTE_INLINE T fetch_add(T& target, T value) {
  return std::exchange(target, target + value);
}
MOTE_INLINE int fetch_replace(int& target, int value) { return std::exchange(target, value); }
MOTE_INLINE int fetch_max(int& target, int value) { return std::exchange(target, larger(target, value)); }
#else
template <class T>
MOTE_INLINE T fetch_add(T& target, T value) {
  return Kokkos::atomic_fetch_add(&target, value);
}
MOTE_INLINE int fetch_replace(int& target, int value) { return Kokkos::atomic_exchange(&target, value); }
MOTE_INLINE int fetch_max(int& target, int value) { return Kokkos::atomic_fetch_max(&target, value); }
#endif

}  // namespace mote
