#pragma once

#include <cstring>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "core/error.h"
#include "core/vec3.h"

namespace mote {

/// An array of one type: what restart files are made of.
struct Section {
  /// Each text ends with a zero byte.
  enum class Type : char { int32 = 'i', int64 = 'l', real = 'd', text = 't' };

  Type type = Type::int64;
  std::string bytes;

  static constexpr std::size_t bytes_of(Type type) {
    return type == Type::text ? 1 : (type == Type::int32 ? 4 : 8);
  }
};

using Sections = std::map<std::string, Section>;

/// Thrown by State::same().
class StateMismatch : public Error {
 public:
  using Error::Error;
};

/// Saves named values, or loads them. A class lists its state once, in `void keep(State& state)`, and that
/// one function does both. Names are part of the file format: a later version adds new ones behind has().
class State {
 public:
  /// A restart file is for another deck. A checkpoint is for the same one, and holds all that it has set up.
  enum class Purpose { restart, checkpoint };
  enum class Direction { save, load };

  State(Sections& sections, Direction direction, Purpose purpose)
      : sections_(&sections), direction_(direction), purpose_(purpose) {}

  [[nodiscard]] bool loads() const { return direction_ == Direction::load; }
  [[nodiscard]] Purpose purpose() const { return purpose_; }
  [[nodiscard]] bool is_checkpoint() const { return purpose_ == Purpose::checkpoint; }

  /// The part whose names begin with `name/`.
  [[nodiscard]] State operator[](std::string_view name) const;
  [[nodiscard]] bool has(std::string_view name) const;

  /// For numbers, enums, texts, classes with keep(), and optionals, sequences and maps of them.
  template <class T>
  void operator()(std::string_view name, T& value) {
    if constexpr (requires(State& part) { value.keep(part); }) {
      State part = (*this)[name];
      value.keep(part);
    } else if constexpr (is_plain<T>) {
      keep_plain(name, std::span(&value, 1));
    } else if constexpr (requires { typename T::mapped_type; }) {
      keep_map(name, value);
    } else if constexpr (requires { value.has_value(); }) {
      if (loads()) value = has(name) ? T(typename T::value_type{}) : std::nullopt;
      if (value) (*this)(name, *value);
    } else if constexpr (!is_plain<typename T::value_type>) {
      each(name, value, [](State& part, auto& element) { part("", element); });
    } else {
      if constexpr (requires { value.resize(0); }) {
        if (loads()) value.resize(count_of(name, type_of<typename T::value_type>));
      }
      keep_plain(name, std::span(value));
    }
  }

  void operator()(std::string_view name, Vec3& value);
  void operator()(std::string_view name, Int3& value);
  void operator()(std::string_view name, Extent& value);
  void operator()(std::string_view name, Location& value);
  void operator()(std::string_view name, Sections& value);

  /// Calls keep(part, element) for each element of a sequence.
  template <class Sequence, class Keep>
  void each(std::string_view name, Sequence& elements, const Keep& keep) {
    const State list = (*this)[name];
    const std::size_t size = list.keep_size(elements.size());
    if constexpr (requires { elements.resize(0); }) {
      if (loads()) elements.clear();
      elements.resize(size);
    }
    require(size == elements.size(), name);
    for (std::size_t k = 0; k < size; ++k) {
      State part = list[std::to_string(k)];
      keep(part, elements[k]);
    }
  }

  /// For a setting that the rest of the state only makes sense with. Call it first: if the loaded one
  /// differs, a fix or compute starts afresh.
  template <class T>
  void same(std::string_view name, const T& setting) {
    T kept = setting;
    (*this)(name, kept);
    if (kept != setting) throw StateMismatch(fmt::format("its {} differ", name));
  }

  /// Refuses a loaded value that cannot be.
  void require(bool holds, std::string_view name) const;

 private:
  template <class T>
  static constexpr bool is_plain =
      std::is_arithmetic_v<T> || std::is_enum_v<T> || std::is_same_v<T, std::string>;

  template <class T>
  static constexpr Section::Type type_of =
      std::is_same_v<T, std::string>
          ? Section::Type::text
          : (std::is_floating_point_v<T> ? Section::Type::real : Section::Type::int64);

  template <class T, std::size_t extent>
  void keep_plain(std::string_view name, std::span<T, extent> values) {
    if constexpr (std::is_same_v<T, std::string>) {
      keep_texts(name, values);
    } else {
      using Wide = std::conditional_t<std::is_floating_point_v<T>, double, std::int64_t>;
      char* bytes = numbers(name, type_of<T>, values.size());
      for (T& value : values) {
        auto wide = static_cast<Wide>(value);
        if (loads()) std::memcpy(&wide, bytes, sizeof wide);
        if (loads()) value = static_cast<T>(wide);
        if (!loads()) std::memcpy(bytes, &wide, sizeof wide);
        bytes += sizeof wide;
      }
    }
  }

  template <class Map>
  void keep_map(std::string_view name, Map& map) {
    std::vector<typename Map::key_type> keys;
    for (const auto& [key, value] : map) keys.push_back(key);
    State part = (*this)[name];
    part("keys", keys);
    if (loads()) map.clear();
    for (std::size_t k = 0; k < keys.size(); ++k) part(std::to_string(k), map[keys[k]]);
  }

  [[nodiscard]] std::string path_of(std::string_view name) const;
  [[nodiscard]] Section& find(std::string_view name, Section::Type type) const;
  [[nodiscard]] std::size_t count_of(std::string_view name, Section::Type type) const;
  [[nodiscard]] std::size_t keep_size(std::size_t size) const;
  char* numbers(std::string_view name, Section::Type type, std::size_t count);
  void keep_texts(std::string_view name, std::span<std::string> texts);

  Sections* sections_;
  Direction direction_;
  Purpose purpose_;
  std::string prefix_;
};

}  // namespace mote
