#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

namespace mote {

/// A file being written. write() never throws, so one rank can call it alone; flush() reports what failed.
/// A name that ends in .gz is compressed, in gzip members that end at each flush(), so it is whole after
/// each.
class OutputFile {
 public:
  enum class Mode { replace, append, update };

  explicit OutputFile(const std::string& path, Mode mode = Mode::replace);
  OutputFile(OutputFile&&) = default;
  OutputFile& operator=(OutputFile&&) = default;
  ~OutputFile() = default;

  static OutputFile standard_output();

  /// Acts like a file of that name, and leaves nothing behind.
  static OutputFile scratch(std::string name);

  /// Set by Disk, for a file that a checkpoint can find again.
  std::string lasting_name;

  void write(std::string_view text);
  void flush();

  /// Flushes, and waits until it is all on disk.
  void sync();

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] bool appends() const { return appends_; }
  [[nodiscard]] std::int64_t end_of_overwritten() const { return end_of_overwritten_; }

  /// It expires when the file is closed.
  [[nodiscard]] std::weak_ptr<void> lifetime() const { return handle_; }

  [[nodiscard]] bool is_standard_output() const { return handle_.get() == stdout; }

  /// The length, just after a flush().
  [[nodiscard]] std::int64_t position() const;

  /// Drops all that follows `position`, and writes on from there.
  void cut_back_to(std::int64_t position);

  /// For a new file that is not compressed.
  void overwrite(std::int64_t position, std::string_view bytes);

 private:
  using Handle = std::shared_ptr<std::FILE>;

  OutputFile(std::string name, Handle handle) : name_(std::move(name)), handle_(std::move(handle)) {}
  void write_bytes(std::string_view bytes);
  void write_gzip_member();
  void note_failure_unless(bool success);

  std::string name_;
  Handle handle_;
  bool compresses_ = name_.ends_with(".gz");
  bool appends_ = false;
  std::int64_t end_of_overwritten_ = 0;
  std::string uncompressed_;
  int first_failure_ = 0;
};

}  // namespace mote
