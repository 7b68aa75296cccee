#pragma once

#include <map>

#include "core/state.h"
#include "core/undo_log.h"

namespace mote {

/// How far an output file had come at a checkpoint.
struct FileMark {
  std::string name;
  bool appends = false;
  bool is_final = false;               ///< the job stopped there, so whatever follows is somebody else's
  std::optional<std::int64_t> length;  ///< none for a pipe or a device

  // The bytes just before `length`, by which the file is recognised.
  std::int64_t tail_start = 0;
  std::uint64_t tail = 0;

  void keep(State& state);
};

/// The way of all output to the file system, on the first rank. Under -checkpoint it keeps the undo log, and
/// under -skiprun it leaves the user's files as they were.
class Disk {
 public:
  Disk() = default;
  ~Disk();
  Disk(const Disk&) = delete;
  Disk& operator=(const Disk&) = delete;

  std::optional<UndoLog> undo_log;

  // These two are set on all ranks.
  bool is_trial = false;
  bool is_resuming = false;  ///< files are not opened as a deck's line says, but by reopen()

  /// The checkpoint being written is this submission's last.
  bool is_stopping = false;

  /// Where the job was started.
  [[nodiscard]] const std::filesystem::path& base() const { return base_; }

  /// A name that still holds after `shell cd`, and after the job's folder has been moved.
  [[nodiscard]] std::string lasting_name(const std::filesystem::path& path) const;

  /// `bytes` is all that will be appended, if that is known.
  OutputFile open(const std::string& path, OutputFile::Mode mode, std::optional<std::int64_t> bytes = {});

  /// For a file that is written aside and renamed. Returns false if it is to be left alone.
  bool prepare_to_rename_onto(const std::string& path);

  // These come before the shell commands, and return false for one that is to be left out.
  bool prepare_to_move(const std::filesystem::path& from, const std::filesystem::path& to);
  bool prepare_to_remove(const std::filesystem::path& path);
  bool prepare_for_other_program();

  /// Puts the file on disk, and marks its end or the given length.
  FileMark mark(OutputFile& file, std::optional<std::int64_t> length = {});

  /// Cuts the file back to the mark. Fails if it is no longer the file that was marked.
  OutputFile reopen(const FileMark& mark);

  /// Waits until all that has been written since the last call is on disk.
  void sync_written_files();

 private:
  [[nodiscard]] std::uint64_t tail_of(const FileMark& mark) const;
  bool spares(const std::string& name);
  void keep_copy_of(const std::filesystem::path& path);

  std::filesystem::path base_ = std::filesystem::current_path();
  std::set<std::string> written_;

  // Files that a resumed job would write on, and whether they are still open.
  std::map<std::string, std::weak_ptr<void>> continued_;
};

}  // namespace mote
