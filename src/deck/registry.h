#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "core/error.h"
#include "deck/syntax.h"

namespace mote {

/// Accelerator suffixes select other code in LAMMPS. Here there is only one, so they mean nothing.
inline std::string_view without_suffix(std::string_view name) {
  for (const std::string_view suffix : {"/kk", "/kk/host", "/kk/device", "/omp", "/opt", "/gpu", "/intel"}) {
    if (name.ends_with(suffix)) return name.substr(0, name.size() - suffix.size());
  }
  return name;
}

/// The styles of one kind, by name. Each style's own file adds it before main() starts.
template <class Style>
class Registry {
 public:
  /// `kind` names them in messages: "fix", "pair".
  explicit Registry(std::string kind) : kind_(std::move(kind)) {}

  /// Returns true, so that a file can call it to initialise a constant.
  bool add(std::string name, Style style) {
    styles_.emplace(std::move(name), std::move(style));
    return true;
  }

  /// For a style that a command defines on the deck's behalf. Only find_even_hidden() knows it.
  bool add_hidden(std::string name, Style style) {
    hidden_.emplace(std::move(name), std::move(style));
    return true;
  }

  /// A plugin's style, which stays the caller's, hides a built-in one of its name. Null takes it away.
  void lay_over(const std::string& name, const Style* style) {
    from_plugins_.erase(name);
    if (style) from_plugins_.emplace(name, style);
  }

  [[nodiscard]] const Style& find(std::string_view name) const {
    if (const auto found = from_plugins_.find(without_suffix(name)); found != from_plugins_.end()) {
      return *found->second;
    }
    const auto found = styles_.find(without_suffix(name));
    if (found == styles_.end()) fail("mote has no {} style '{}'; {}", kind_, name, suggestion(name, names()));
    return found->second;
  }

  [[nodiscard]] const Style& find_even_hidden(std::string_view name) const {
    const auto found = hidden_.find(name);
    return found != hidden_.end() ? found->second : find(name);
  }

  [[nodiscard]] bool has_built_in(std::string_view name) const {
    return styles_.contains(without_suffix(name));
  }
  [[nodiscard]] bool has(std::string_view name) const {
    return has_built_in(name) || from_plugins_.contains(without_suffix(name));
  }

  [[nodiscard]] std::vector<std::string> names() const {
    std::set<std::string> names;
    for (const auto& [name, style] : styles_) names.insert(name);
    for (const auto& [name, style] : from_plugins_) names.insert(name);
    return {names.begin(), names.end()};
  }

  [[nodiscard]] const std::string& kind() const { return kind_; }

 private:
  std::string kind_;
  std::map<std::string, Style, std::less<>> styles_;
  std::map<std::string, Style, std::less<>> hidden_;
  std::map<std::string, const Style*, std::less<>> from_plugins_;
};

}  // namespace mote
