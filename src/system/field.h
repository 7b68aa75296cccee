#pragma once

#include <string>

#include "KOKKOS/buffer.h"
#include "KOKKOS/copy_rows.h"

namespace mote {

/// A column of the particle table, as bytes. The owned atoms' rows come first; ghosts may follow.
class AnyField {
 public:
  AnyField(std::string name, std::size_t element_bytes, int width)
      : name_(std::move(name)), element_bytes_(element_bytes), width_(width) {}
  virtual ~AnyField() = default;

  [[nodiscard]] const std::string& name() const { return name_; }

  /// The number of elements an atom.
  [[nodiscard]] int width() const { return width_; }

  /// Keeps what fits of each owned row, and zeroes the rest. All ranks must choose the same width.
  void set_width(int width);

  /// Sets the number of rows after the owned ones. They are undefined until they are written.
  void set_extra_rows(int rows);

  [[nodiscard]] std::size_t row_bytes() const { return element_bytes_ * width_; }
  [[nodiscard]] RawRows raw(int first_row = 0, const int* index = nullptr) const {
    return {storage_.data() + first_row * row_bytes(), row_bytes(), index};
  }

  /// Zeroes the owned and the extra rows.
  void zero() { storage_.zero(0, rows_ * row_bytes()); }

 protected:
  [[nodiscard]] std::size_t elements() const { return static_cast<std::size_t>(rows_) * width_; }
  [[nodiscard]] std::size_t owned_elements() const { return static_cast<std::size_t>(owned_) * width_; }

 private:
  friend class Particles;
  void set_owned(int count);

  std::string name_;
  std::size_t element_bytes_;
  int width_;
  int owned_ = 0;
  int rows_ = 0;
  Storage storage_;
};

/// Element k of atom i is at i * width() + k. Views and host handles last until rows are added.
template <class T>
class Field : public AnyField {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Field(std::string name, int width) : AnyField(std::move(name), sizeof(T), width) {}

  [[nodiscard]] Rows<T> view() { return Rows<T>(data(), elements()); }
  [[nodiscard]] Rows<const T> view() const { return Rows<const T>(data(), elements()); }

  // The owned rows, for the host.
  [[nodiscard]] HostAccess<const T> read() const { return {data(), owned_elements()}; }
  [[nodiscard]] HostAccess<T> write() { return write_from(0); }
  [[nodiscard]] HostAccess<T> write_from(int row) {
    const std::size_t skipped = static_cast<std::size_t>(row) * width();
    return {data() + skipped, owned_elements() - skipped};
  }

 private:
  [[nodiscard]] T* data() const { return reinterpret_cast<T*>(raw().first); }
};

}  // namespace mote
