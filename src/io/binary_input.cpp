#include "io/binary_input.h"

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "core/error.h"

namespace mote {

BinaryInput::BinaryInput(const std::string& path) {
  std::error_code problem;
  size_ = static_cast<std::int64_t>(std::filesystem::file_size(path, problem));
  if (!problem) file_.open(path, std::ios::binary);
  if (!file_.is_open()) fail("it cannot be opened: {}", problem ? problem.message() : std::strerror(errno));
}

void BinaryInput::require(bool holds) const {
  if (!holds) fail("it is damaged, or has an unknown layout, just before byte {}", position_);
}

void BinaryInput::require_bytes(std::int64_t count) const {
  require(count >= 0);
  if (count > remaining()) fail("it is cut short or damaged, at byte {} of {}", position_, size_);
}

void BinaryInput::read(char* into, std::int64_t count) {
  require_bytes(count);
  if (!file_.read(into, count)) fail("reading it has failed at byte {}", position_);
  position_ += count;
}

double BinaryInput::real() {
  const auto value = take<double>();
  require(std::isfinite(value));
  return value;
}

int BinaryInput::integer(int low, int high) {
  const auto value = take<std::int32_t>();
  require(value >= low && value <= high);
  return value;
}

std::string BinaryInput::bytes(std::int64_t count) {
  require_bytes(count);
  std::string text(count, '\0');
  read(text.data(), count);
  return text;
}

void BinaryInput::skip(std::int64_t count) {
  require_bytes(count);
  if (count > 0) return_to(position_ + count);
}

void BinaryInput::return_to(std::int64_t position) { file_.seekg(position_ = position); }

}  // namespace mote
