#pragma once

#include <filesystem>
#include <optional>
#include <set>

#include "core/output_file.h"

namespace mote {

/// Notes what a job is about to do to its files, so that all it has done since a checkpoint can be taken
/// back. The notes made after checkpoint N, and the files that were set aside, are in the subfolder N.
class UndoLog {
 public:
  using Path = std::filesystem::path;

  /// Creates the folder, and locks it against a second job. Relative names count from `base`.
  UndoLog(const Path& folder, Path base);
  ~UndoLog();
  UndoLog(const UndoLog&) = delete;
  UndoLog& operator=(const UndoLog&) = delete;

  /// For a job without a checkpoint. If the same job was cut off before its first one, that is taken back.
  void begin_afresh(std::uint64_t job);

  void return_to(std::int64_t checkpoint);

  /// Starts the notes after a checkpoint, and forgets those that not even the one before it needs.
  void begin_after(std::int64_t checkpoint);

  void remove_folder();

  /// `bytes` is how many will be added, if that is known.
  void before_appending(const std::string& name, std::optional<std::int64_t> bytes);

  /// How the present file is set aside: it may be taken, will be renamed over, or may be changed in any way.
  enum class Keeping { move, link, copy };
  void before_replacing(const std::string& name, Keeping keeping);

  void before_moving_folder(const std::string& from, const std::string& to);

  /// Those that have been removed or put back.
  std::set<std::string> restored_files;

  /// Files whose additions were not taken back, because something else has added to them since.
  std::set<std::string> shared_files;

 private:
  [[nodiscard]] std::vector<std::int64_t> generations() const;
  [[nodiscard]] Path folder_of(std::int64_t generation) const { return folder_ / std::to_string(generation); }
  void undo_generation(std::int64_t generation);
  void undo(std::int64_t length, std::int64_t added, const std::string& name, const Path& kept);

  /// Returns where the file is to be set aside.
  Path note(std::int64_t length, std::int64_t added, const std::string& name, bool syncs);

  Path folder_;
  Path base_;
  int lock_ = -1;
  std::int64_t generation_ = 0;
  std::optional<OutputFile> notes_;
  std::set<std::string> appended_;
  std::set<std::string> settled_;  // these can be put back whatever happens to them now
};

}  // namespace mote
