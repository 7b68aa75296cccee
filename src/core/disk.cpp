#include "core/disk.h"

#include <unistd.h>

#include <cstring>
#include <fstream>
#include <utility>

#include "core/checksum.h"
#include "core/durable.h"

namespace mote {
namespace {

bool is_file_or_absent(const std::filesystem::path& path) {
  std::error_code unreadable;
  const std::filesystem::file_type type = status(path, unreadable).type();
  // /dev/stdout may lead to a file, but that is the shell's.
  return (type == std::filesystem::file_type::regular || type == std::filesystem::file_type::not_found) &&
         !path.string().starts_with("/dev/std") && !path.string().starts_with("/dev/fd/");
}

}  // namespace

void FileMark::keep(State& state) {
  state("name", name);
  state("appends", appends);
  state("final", is_final);
  state("length", length);
  state("tail start", tail_start);
  state("tail", tail);
  state.require(!length || (tail_start >= 0 && tail_start <= *length && *length - tail_start < 1'000'000),
                "length");
}

Disk::~Disk() {
  if (!is_trial) return;
  std::error_code already_gone;
  for (const std::string& name : written_) remove(base_ / name, already_gone);
}

std::string Disk::lasting_name(const std::filesystem::path& path) const {
  const std::filesystem::path whole = without_links(path);
  const std::filesystem::path inner = whole.lexically_relative(base_);
  return *inner.begin() == ".." ? whole : inner;
}

bool Disk::spares(const std::string& name) {
  if (!is_trial || written_.contains(name) || !exists(base_ / name)) return false;
  if (access((base_ / name).c_str(), W_OK) != 0) {
    fail("cannot write '{}': {}; check its permissions", name, std::strerror(errno));
  }
  return true;
}

OutputFile Disk::open(const std::string& path, OutputFile::Mode mode, std::optional<std::int64_t> bytes) {
  if ((!is_trial && !undo_log) || !is_file_or_absent(path)) return OutputFile(path, mode);
  const std::string name = lasting_name(path);
  if (spares(name)) return OutputFile::scratch(path);
  written_.insert(name);

  const bool appends = mode == OutputFile::Mode::append;
  if (undo_log && appends) undo_log->before_appending(name, path.ends_with(".gz") ? std::nullopt : bytes);
  if (undo_log && !appends) undo_log->before_replacing(name, UndoLog::Keeping::move);
  OutputFile file(path, mode);
  file.lasting_name = name;
  if (appends && !bytes) continued_[name] = file.lifetime();
  return file;
}

bool Disk::prepare_to_rename_onto(const std::string& path) {
  const std::string name = lasting_name(path);
  if (spares(name)) return false;
  if (is_trial) written_.insert(name);
  if (undo_log) undo_log->before_replacing(name, UndoLog::Keeping::link);
  return true;
}

void Disk::keep_copy_of(const std::filesystem::path& path) {
  if (undo_log && is_file_or_absent(path) && !is_symlink(path)) {
    undo_log->before_replacing(lasting_name(path), UndoLog::Keeping::copy);
  }
}

bool Disk::prepare_to_remove(const std::filesystem::path& path) {
  if (is_trial) return written_.contains(lasting_name(path)) && !is_symlink(path);
  keep_copy_of(path);
  return true;
}

bool Disk::prepare_to_move(const std::filesystem::path& from, const std::filesystem::path& to) {
  if (!prepare_to_remove(from) || spares(lasting_name(to))) return false;
  if (is_trial) written_.insert(lasting_name(to));
  std::error_code unreadable;
  if (!undo_log || !is_directory(symlink_status(from, unreadable))) {
    keep_copy_of(to);
  } else {
    undo_log->before_moving_folder(lasting_name(from), lasting_name(to));
  }
  return true;
}

// A dump that is closed and then compressed or renamed would otherwise be gone when the job resumes.
bool Disk::prepare_for_other_program() {
  if (!undo_log) return !is_trial;
  std::erase_if(continued_, [&](const auto& file) {
    if (file.second.expired()) undo_log->before_replacing(file.first, UndoLog::Keeping::copy);
    return file.second.expired();
  });
  return true;
}

std::uint64_t Disk::tail_of(const FileMark& mark) const {
  std::string bytes(*mark.length - mark.tail_start, '\0');
  std::ifstream file(base_ / mark.name, std::ios::binary);
  file.seekg(mark.tail_start).read(bytes.data(), std::ssize(bytes));
  return fingerprint_of(bytes);
}

FileMark Disk::mark(OutputFile& file, std::optional<std::int64_t> length) {
  file.sync();
  if (file.lasting_name.empty()) return {file.name(), true, false, {}};

  constexpr std::int64_t tail_bytes = 4096;
  FileMark mark{file.lasting_name, file.appends(), is_stopping && file.appends() && !length,
                length.value_or(file.position())};
  mark.tail_start = std::max(*mark.length - tail_bytes, file.end_of_overwritten());
  mark.tail = tail_of(mark);
  continued_[mark.name] = file.lifetime();
  return mark;
}

OutputFile Disk::reopen(const FileMark& mark) {
  if (!mark.length) return OutputFile(mark.name, OutputFile::Mode::append);
  const std::filesystem::path path = base_ / mark.name;
  const bool is_there = is_regular_file(path);
  if (!is_there || static_cast<std::int64_t>(file_size(path)) < *mark.length || tail_of(mark) != mark.tail) {
    fail(
        "the output '{}' {} since the checkpoint, when it had {} bytes; put it back, or remove the "
        "checkpoint to start again",
        mark.name, is_there ? "has been changed" : "has gone", *mark.length);
  }
  OutputFile file(path, mark.appends ? OutputFile::Mode::append : OutputFile::Mode::update);
  file.lasting_name = mark.name;
  if (mark.is_final) undo_log->before_appending(mark.name, std::nullopt);
  if (!mark.is_final) file.cut_back_to(*mark.length);
  file.flush();
  written_.insert(mark.name);
  continued_[mark.name] = file.lifetime();
  undo_log->shared_files.erase(mark.name);
  return file;
}

void Disk::sync_written_files() {
  for (const std::string& name : std::exchange(written_, {})) {
    if (const int problem = sync_to_disk(base_ / name)) {
      fail("cannot write '{}': {}; check the free space and your quota", name, std::strerror(problem));
    }
  }
  std::erase_if(continued_, [](const auto& file) { return file.second.expired(); });
}

}  // namespace mote
