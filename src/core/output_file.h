#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

namespace mote {

/// A file being written. write() never throws, so one rank can call it alone; flush() reports what failed.
class OutputFile {
 public:
  enum class Mode { replace, append };

  explicit OutputFile(const std::string& path, Mode mode = Mode::replace);
  static OutputFile standard_output();

  void write(std::string_view text);
  void flush();

  [[nodiscard]] bool is_standard_output() const { return handle_.get() == stdout; }
  [[nodiscard]] std::int64_t position() const;

  /// Drops all that follows `position`, and writes on from there.
  void cut_back_to(std::int64_t position);

 private:
  using Handle = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

  OutputFile(std::string name, Handle handle) : name_(std::move(name)), handle_(std::move(handle)) {}
  void note_failure_unless(bool success);

  std::string name_;
  Handle handle_;
  int first_failure_ = 0;
};

}  // namespace mote
