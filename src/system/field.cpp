#include "system/field.h"

#include <algorithm>

namespace mote {

void AnyField::set_width(int width) {
  const std::size_t new_row_bytes = element_bytes_ * width;
  Storage resized;
  resized.reserve(owned_ * new_row_bytes, 0);
  resized.zero(0, owned_ * new_row_bytes);
  copy_rows({resized.data(), new_row_bytes}, raw(), std::min(row_bytes(), new_row_bytes), owned_);
  storage_ = std::move(resized);
  width_ = width;
  rows_ = owned_;
}

std::string AnyField::numbers() const {
  std::string bytes(owned_elements() * layout_.bytes(), '\0');
  const HostAccess<const char> elements(storage_.data(), owned_ * row_bytes());
  for (std::size_t k = 0; k < owned_elements(); ++k) {
    std::memcpy(&bytes[k * layout_.bytes()], &elements[k * element_bytes_], layout_.bytes());
  }
  return bytes;
}

bool AnyField::take_over(const AnyField& packed) {
  // A field without a width yet, such as that of the bonds, takes any.
  const int width = width_ > 0 ? width_ : packed.numbers_per_atom() / layout_.numbers;
  if (packed.layout_.type != layout_.type || packed.numbers_per_atom() != width * layout_.numbers) {
    return false;
  }
  if (width != width_) set_width(width);
  for (int k = 0; k < width_; ++k) {
    copy_rows({raw().first + k * element_bytes_, row_bytes()},
              {packed.raw().first + k * layout_.bytes(), packed.row_bytes()}, layout_.bytes(), owned_);
  }
  return true;
}

void AnyField::set_extra_rows(int rows) {
  rows_ = owned_ + rows;
  storage_.reserve(rows_ * row_bytes(), owned_ * row_bytes());
}

void AnyField::set_owned(int count) {
  storage_.reserve(count * row_bytes(), owned_ * row_bytes());
  storage_.zero(owned_ * row_bytes(), count * row_bytes());
  owned_ = rows_ = count;
}

}  // namespace mote
