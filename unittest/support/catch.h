// Catch2 2 and 3 alike.
#pragma once

#if __has_include(<catch2/catch_all.hpp>)
#include <catch2/catch_all.hpp>
#else
#include <catch2/catch.hpp>
#endif

namespace mote::test {

using Catch::Matchers::WithinAbs;
using Catch::Matchers::WithinRel;

}  // namespace mote::test
