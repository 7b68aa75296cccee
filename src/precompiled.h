// The headers of other projects that nearly every file needs, and that are slow to parse.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <Kokkos_Core.hpp>
#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#if !defined(__CUDACC__) && !defined(__HIPCC__) && defined(__x86_64__)
#include <immintrin.h>
#endif
