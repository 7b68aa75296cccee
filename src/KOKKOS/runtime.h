#pragma once

#include <optional>

namespace mote {

/// Starts and ends Kokkos. No view may outlive it.
class KokkosRuntime {
 public:
  /// Without a thread count it takes OMP_NUM_THREADS, or else one, since ranks usually fill the cores.
  explicit KokkosRuntime(std::optional<int> threads);
  ~KokkosRuntime();
  KokkosRuntime(const KokkosRuntime&) = delete;
  KokkosRuntime& operator=(const KokkosRuntime&) = delete;
};

}  // namespace mote
