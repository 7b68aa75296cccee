#pragma once

#include <filesystem>
#include <functional>
#include <list>

#include "comm/communicator.h"
#include "core/disk.h"
#include "core/log.h"
#include "core/state.h"

namespace mote {

/// The styles that shared libraries have brought. A library is never closed, so no object outlives its code.
/// All ranks call its functions together.
class Plugins {
 public:
  struct Style {
    std::string kind;  ///< that of its registry, such as "fix", "bond" or "command"
    std::string name;
    std::string file;
    const void* library;
    std::function<void(bool)> offer;  ///< puts it into its registry, or takes it out
    bool has_built_in_twin;
    bool is_loaded = false;

    /// "fix style nve", or "command stir"
    [[nodiscard]] std::string label() const { return kind + (kind == "command" ? " " : " style ") + name; }
  };

  /// Loads those in the folders of MOTE_PLUGIN_PATH.
  explicit Plugins(const Communicator& comm);
  ~Plugins();
  Plugins(const Plugins&) = delete;
  Plugins& operator=(const Plugins&) = delete;

  /// Says what that has come to, once there is a log.
  void report_start(Log& log) const;

  /// A library's styles, ready to be loaded. Fails unless it is a plugin that fits this program.
  std::vector<Style*> open(const std::filesystem::path& file);

  /// Returns a warning if it takes the place of another style.
  std::optional<std::string> load(Style& style);
  static void unload(Style& style);

  [[nodiscard]] std::vector<Style*> loaded();

  /// For a checkpoint. Files are named from the job's folder.
  void keep(State& state, const Disk& disk);

 private:
  void load_folder(const std::filesystem::path& folder);
  const void* link(const std::filesystem::path& file);

  const Communicator& comm_;
  std::list<Style> styles_;
  std::vector<std::string> start_notes_;
};

}  // namespace mote
