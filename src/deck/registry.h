#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/error.h"
#include "deck/syntax.h"

namespace mote {

/// Accelerator suffixes select other code in LAMMPS. Here there is only one, so they mean nothing.
inline std::string_view without_suffix(std::string_view name) {
  for (const std::string_view suffix : {"/kk", "/kk/host", "/kk/device", "/omp", "/opt"}) {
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

  [[nodiscard]] const Style& find(std::string_view name) const {
    const auto found = styles_.find(without_suffix(name));
    if (found == styles_.end()) fail("mote has no {} style '{}'; {}", kind_, name, suggestion(name, names()));
    return found->second;
  }

  [[nodiscard]] bool has(std::string_view name) const { return styles_.contains(without_suffix(name)); }

  [[nodiscard]] std::vector<std::string> names() const {
    std::vector<std::string> names;
    names.reserve(styles_.size());
    for (const auto& [name, style] : styles_) names.push_back(name);
    return names;
  }

 private:
  std::string kind_;
  std::map<std::string, Style, std::less<>> styles_;
};

}  // namespace mote
