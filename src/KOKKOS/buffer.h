// Growable arrays in the execution space, and the host's way to reach them.
#pragma once

#include <cstddef>
#include <span>
#include <type_traits>
#include <vector>

#include "KOKKOS/execution.h"

namespace mote {

// All traffic between host and device goes through these two.
void copy_to_device(void* device, const void* host, std::size_t bytes);
void copy_to_host(void* host, const void* device, std::size_t bytes);

/// Device data as the host sees it. `HostAccess<const T>` only reads; `HostAccess<T>` writes back when it
/// ends. On a host backend it is the data itself.
template <class T>
class HostAccess {
 public:
  HostAccess(T* device, std::size_t size) : device_(device), host_(device, size) {
    if constexpr (!on_host) {
      copy_.resize(size);
      copy_to_host(copy_.data(), device, size * sizeof(T));
      host_ = copy_;
    }
  }

  ~HostAccess() {
    if constexpr (!on_host && !std::is_const_v<T>) copy_to_device(device_, copy_.data(), host_.size_bytes());
  }

  HostAccess(const HostAccess&) = delete;
  HostAccess& operator=(const HostAccess&) = delete;

  T& operator[](std::size_t k) const { return host_[k]; }
  [[nodiscard]] std::span<T> span() const { return host_; }
  [[nodiscard]] auto begin() const { return host_.begin(); }
  [[nodiscard]] auto end() const { return host_.end(); }

 private:
  T* device_;
  std::span<T> host_;
  std::vector<std::remove_const_t<T>> copy_;
};

/// Untyped memory in the execution space. It grows with some slack, and never shrinks.
class Storage {
 public:
  Storage() = default;
  Storage(Storage&& other) noexcept : view_(std::exchange(other.view_, {})) {}
  Storage& operator=(Storage&& other) noexcept {
    view_ = std::exchange(other.view_, {});
    return *this;
  }
  ~Storage() = default;

  /// Makes room for `bytes`, keeping the first `kept` of them.
  void reserve(std::size_t bytes, std::size_t kept) {
    if (bytes > view_.size()) grow(bytes, kept);
  }

  void zero(std::size_t from, std::size_t to);
  [[nodiscard]] char* data() const { return view_.data(); }

 private:
  void grow(std::size_t bytes, std::size_t kept);

  Kokkos::View<char*> view_;
};

template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  /// The contents are undefined afterwards.
  Rows<T> prepare(std::size_t size) {
    storage_.reserve(size * sizeof(T), 0);
    size_ = size;
    return view();
  }

  Rows<T> zeroed(std::size_t size) {
    prepare(size);
    storage_.zero(0, size * sizeof(T));
    return view();
  }

  Rows<T> assign(std::span<const T> values) {
    prepare(values.size());
    copy_to_device(data(), values.data(), values.size_bytes());
    return view();
  }

  [[nodiscard]] Rows<T> view() const { return Rows<T>(data(), size_); }
  [[nodiscard]] HostAccess<const T> read() const { return {data(), size_}; }
  [[nodiscard]] HostAccess<const T> read(std::size_t size) const { return {data(), size}; }
  [[nodiscard]] std::vector<T> copy_to_vector() const {
    std::vector<T> values(size_);
    copy_to_host(values.data(), data(), size_ * sizeof(T));
    return values;
  }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] T* data() const { return reinterpret_cast<T*>(storage_.data()); }

 private:
  Storage storage_;
  std::size_t size_ = 0;
};

}  // namespace mote
