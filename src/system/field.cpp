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
