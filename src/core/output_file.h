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
  enum class Mode { replace, append };

  explicit OutputFile(const std::string& path, Mode mode = Mode::replace);
  static OutputFile standard_output();

  void write(std::string_view text);
  void flush();

  [[nodiscard]] bool is_standard_output() const { return handle_.get() == stdout; }

  /// Just after a flush().
  [[nodiscard]] std::int64_t position() const;

  /// Drops all that follows `position`, and writes on from there.
  void cut_back_to(std::int64_t position);

  /// For a new file that is not compressed.
  void overwrite(std::int64_t position, std::string_view bytes);

 private:
  using Handle = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

  OutputFile(std::string name, Handle handle) : name_(std::move(name)), handle_(std::move(handle)) {}
  void write_bytes(std::string_view bytes);
  void write_gzip_member();
  void note_failure_unless(bool success);

  std::string name_;
  Handle handle_;
  bool compresses_ = name_.ends_with(".gz");
  std::string uncompressed_;
  int first_failure_ = 0;
};

}  // namespace mote
