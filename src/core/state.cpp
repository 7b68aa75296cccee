#include "core/state.h"

#include <algorithm>
#include <array>

namespace mote {

std::string State::path_of(std::string_view name) const {
  return fmt::format("{}{}{}", prefix_, prefix_.empty() || name.empty() ? "" : "/", name);
}

State State::operator[](std::string_view name) const {
  State part = *this;
  part.prefix_ = path_of(name);
  return part;
}

bool State::has(std::string_view name) const {
  const std::string folder = path_of(name) + '/';
  const auto below = sections_->lower_bound(folder);
  return sections_->contains(path_of(name)) ||
         (below != sections_->end() && below->first.starts_with(folder));
}

void State::require(bool holds, std::string_view name) const {
  if (!holds) fail("its section '{}' is missing or makes no sense", path_of(name));
}

Section& State::find(std::string_view name, Section::Type type) const {
  if (!loads()) return (*sections_)[path_of(name)] = {type, {}};
  const auto found = sections_->find(path_of(name));
  require(found != sections_->end() && found->second.type == type, name);
  return found->second;
}

std::size_t State::count_of(std::string_view name, Section::Type type) const {
  const std::string& bytes = find(name, type).bytes;
  return type == Section::Type::text ? std::ranges::count(bytes, '\0')
                                     : bytes.size() / Section::bytes_of(type);
}

std::size_t State::keep_size(std::size_t size) const {
  State (*this)("size", size);
  require(!loads() || size <= sections_->size(), "size");
  return size;
}

char* State::numbers(std::string_view name, Section::Type type, std::size_t count) {
  std::string& bytes = find(name, type).bytes;
  if (!loads()) bytes.resize(count * Section::bytes_of(type));
  require(bytes.size() == count * Section::bytes_of(type), name);
  return bytes.data();
}

void State::keep_texts(std::string_view name, std::span<std::string> texts) {
  std::string& bytes = find(name, Section::Type::text).bytes;
  if (!loads()) {
    for (const std::string& text : texts) bytes += text.substr(0, text.find('\0')) + '\0';
    return;
  }
  require(count_of(name, Section::Type::text) == texts.size(), name);
  const char* next = bytes.c_str();
  for (std::string& text : texts) {
    text = next;
    next += text.size() + 1;
  }
}

void State::operator()(std::string_view name, Vec3& value) {
  std::array components{value.x, value.y, value.z};
  (*this)(name, components);
  value = {components[0], components[1], components[2]};
}

void State::operator()(std::string_view name, Int3& value) {
  std::array components{value.x, value.y, value.z};
  (*this)(name, components);
  value = {components[0], components[1], components[2]};
}

// NOLINTBEGIN(readability-make-member-function-const): as const ones, they would lose to the template
void State::operator()(std::string_view name, Extent& value) {
  State part = (*this)[name];
  part("lo", value.lo);
  part("hi", value.hi);
}

void State::operator()(std::string_view name, Location& value) {
  State part = (*this)[name];
  part("file", value.file);
  part("line", value.line);
  part("text", value.text);
}
// NOLINTEND(readability-make-member-function-const)

void State::operator()(std::string_view name, Sections& value) {
  const std::string folder = path_of(name) + '/';
  if (!loads()) {
    for (const auto& [inner, section] : value) (*sections_)[folder + inner] = section;
    return;
  }
  value.clear();
  for (auto at = sections_->lower_bound(folder); at != sections_->end() && at->first.starts_with(folder);
       ++at) {
    value[at->first.substr(folder.size())] = at->second;
  }
}

}  // namespace mote
