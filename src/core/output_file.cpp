#include "core/output_file.h"

#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "core/error.h"

namespace mote {

OutputFile::OutputFile(const std::string& path, Mode mode)
    : OutputFile(path, Handle(std::fopen(path.c_str(), mode == Mode::append ? "ab" : "wb"), &std::fclose)) {
  if (!handle_) {
    fail("cannot write '{}': {}; check that its folder exists and is writable", path, std::strerror(errno));
  }
}

OutputFile OutputFile::standard_output() { return {"standard output", Handle(stdout, &std::fflush)}; }

void OutputFile::write(std::string_view text) {
  note_failure_unless(text.empty() || std::fwrite(text.data(), 1, text.size(), handle_.get()) == text.size());
}

void OutputFile::flush() {
  note_failure_unless(std::fflush(handle_.get()) == 0);
  if (const int failure = std::exchange(first_failure_, 0)) {
    fail("cannot write '{}': {}; check the free space and your quota", name_, std::strerror(failure));
  }
}

std::int64_t OutputFile::position() const { return ftello(handle_.get()); }

void OutputFile::cut_back_to(std::int64_t position) {
  note_failure_unless(fseeko(handle_.get(), position, SEEK_SET) == 0 &&
                      ftruncate(fileno(handle_.get()), position) == 0);
}

void OutputFile::note_failure_unless(bool success) {
  if (!success && first_failure_ == 0) first_failure_ = errno;
}

}  // namespace mote
