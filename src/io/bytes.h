#pragma once

#include <string>

namespace mote {

/// In this machine's byte order.
template <class Value>
std::string bytes_of(const Value& value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

}  // namespace mote
