#pragma once

#include <cmath>
#include <cstdint>
#include <fstream>
#include <string>

namespace mote {

/// Reads numbers in this machine's byte order. Its errors call the file "it", for the caller to name.
class BinaryInput {
 public:
  explicit BinaryInput(const std::string& path);

  template <class T>
  T take() {
    T value{};
    read(reinterpret_cast<char*>(&value), sizeof value);
    return value;
  }

  /// These fail for a value that cannot be.
  double real();
  int integer(int low, int high);

  std::string bytes(std::int64_t count);
  void skip(std::int64_t count);
  void return_to(std::int64_t position);

  [[nodiscard]] std::int64_t position() const { return position_; }
  [[nodiscard]] std::int64_t remaining() const { return size_ - position_; }

  /// Fails, and says how far it has read.
  void require(bool holds) const;

 private:
  void require_bytes(std::int64_t count) const;
  void read(char* into, std::int64_t count);

  std::ifstream file_;
  std::int64_t size_ = 0;
  std::int64_t position_ = 0;
};

}  // namespace mote
