#include "core/undo_log.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <fstream>
#include <sstream>
#include <thread>

#include "core/durable.h"
#include "core/error.h"
#include "core/text.h"

namespace mote {
namespace {

// A note is "LENGTH ADDED NAME" and a zero byte. These stand in place of a number.
constexpr std::int64_t no_file = -1;
constexpr std::int64_t set_aside = -2;
constexpr std::int64_t moved_folder =
    -3;  // NAME is then the old name and the new, and ADDED the length of the old
constexpr std::int64_t unknown_size = -1;

/// The ranks of a job that has just been killed may take a moment to go.
bool waited_for_lock(int descriptor) {
  for (int tries = 0; tries < 50; ++tries) {
    // Some cluster file systems have no locks.
    if (flock(descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
  }
  return false;
}

void move_anywhere(const std::filesystem::path& from, const std::filesystem::path& to) {
  std::error_code on_another_disk;
  std::filesystem::rename(from, to, on_another_disk);
  if (on_another_disk) copy_durably(from, to);
}

}  // namespace

UndoLog::UndoLog(const Path& folder, Path base) : folder_(absolute(folder)), base_(std::move(base)) {
  std::error_code problem;
  create_directory(folder_, problem);
  lock_ = open((folder_ / "lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (lock_ < 0) {
    fail("cannot write '{}': {}; check that the checkpoint's folder exists and is writable", folder.string(),
         std::strerror(problem ? problem.value() : errno));
  }
  if (!waited_for_lock(lock_)) {
    close(lock_);
    fail(
        "another mote is running with this checkpoint, and holds '{}'; wait for it, or give this job another "
        "-checkpoint",
        (folder / "lock").string());
  }
}

UndoLog::~UndoLog() { close(lock_); }

std::vector<std::int64_t> UndoLog::generations() const {
  std::vector<std::int64_t> numbers;
  for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
    if (const auto number = to_integer(entry.path().filename().string())) numbers.push_back(*number);
  }
  std::ranges::sort(numbers, std::greater());
  return numbers;
}

void UndoLog::begin_afresh(std::uint64_t job) {
  const Path stamp = folder_of(0) / fmt::format("job-{:x}", job);
  if (generations().size() == 1 && exists(stamp)) undo_generation(0);
  for (const std::int64_t generation : generations()) remove_all(folder_of(generation));
  begin_after(0);
  OutputFile(stamp.string()).flush();
}

void UndoLog::return_to(std::int64_t checkpoint) {
  for (const std::int64_t generation : generations()) {
    if (generation < checkpoint) break;
    undo_generation(generation);
    remove_all(folder_of(generation));
  }
  begin_after(checkpoint);
}

void UndoLog::begin_after(std::int64_t checkpoint) {
  generation_ = checkpoint;
  appended_.clear();
  settled_.clear();
  create_directory(folder_of(generation_));
  notes_.emplace((folder_of(generation_) / "notes").string());
  for (const std::int64_t generation : generations()) {
    if (generation < checkpoint - 1) remove_all(folder_of(generation));
  }
}

void UndoLog::remove_folder() {
  notes_.reset();
  std::error_code still_open;
  remove_all(folder_, still_open);
}

// Each note is cut off once it is carried out, so this too may be killed at any moment.
void UndoLog::undo_generation(std::int64_t generation) {
  const Path path = folder_of(generation) / "notes";
  std::vector<std::pair<std::int64_t, std::string>> notes;
  std::ifstream file(path, std::ios::binary);
  std::int64_t position = 0;
  for (std::string text; std::getline(file, text, '\0') && !file.eof(); position += std::ssize(text) + 1) {
    notes.emplace_back(position, text);
  }
  for (; !notes.empty(); notes.pop_back()) {
    std::istringstream fields(notes.back().second);
    std::int64_t length = 0;
    std::int64_t added = 0;
    std::string name;
    if (fields >> length >> added && fields.ignore() && std::getline(fields, name, '\0')) {
      undo(length, added, name, folder_of(generation) / std::to_string(notes.back().first));
    }
    resize_file(path, notes.back().first);
  }
}

void UndoLog::undo(std::int64_t length, std::int64_t added, const std::string& name, const Path& kept) {
  if (length == moved_folder) {
    const Path before = base_ / name.substr(0, added);
    const Path after = base_ / name.substr(std::min<std::size_t>(added, name.size()));
    if (!exists(before) && exists(after)) rename(after, before);
    return;
  }
  const Path path = base_ / name;
  if (length == set_aside) {
    if (!exists(kept)) return;
    create_directories(path.parent_path());
    move_anywhere(kept, path);
    restored_files.insert(name);
    return;
  }
  if (!is_regular_file(path)) return;
  const auto size = static_cast<std::int64_t>(file_size(path));
  if (added != unknown_size && size > std::max<std::int64_t>(length, 0) + added) {
    shared_files.insert(name);
  } else if (length == no_file) {
    remove(path);
    restored_files.insert(name);
  } else if (size > length) {
    resize_file(path, length);
  }
}

UndoLog::Path UndoLog::note(std::int64_t length, std::int64_t added, const std::string& name, bool syncs) {
  const std::int64_t position = notes_->position();
  notes_->write(fmt::format("{} {} {}{}", length, added, name, '\0'));
  if (syncs) notes_->sync();
  notes_->flush();
  return folder_of(generation_) / std::to_string(position);
}

void UndoLog::before_appending(const std::string& name, std::optional<std::int64_t> bytes) {
  if (settled_.contains(name)) return;
  const Path path = base_ / name;
  note(exists(path) ? static_cast<std::int64_t>(file_size(path)) : no_file, bytes.value_or(unknown_size),
       name, appended_.insert(name).second);
}

void UndoLog::before_moving_folder(const std::string& from, const std::string& to) {
  note(moved_folder, std::ssize(from), from + to, true);
  settled_.clear();
}

void UndoLog::before_replacing(const std::string& name, Keeping keeping) {
  if (!settled_.insert(name).second) return;
  const Path path = base_ / name;
  // Losing this note to a power cut does little harm, and a dump may open a file for every frame.
  if (!exists(path)) return static_cast<void>(note(no_file, unknown_size, name, false));

  const Path kept = note(set_aside, unknown_size, name, true);
  if (keeping == Keeping::move) move_anywhere(path, kept);
  if (keeping == Keeping::link) link_durably(path, kept);
  if (keeping == Keeping::copy) copy_durably(path, kept);
}

}  // namespace mote
