#include "core/output_file.h"

#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "core/error.h"

namespace mote {

namespace {

std::shared_ptr<std::FILE> opened(std::FILE* file, const std::string& name) {
  if (!file) {
    fail("cannot write '{}': {}; check that its folder exists and is writable", name, std::strerror(errno));
  }
  return {file, &std::fclose};
}

}  // namespace

OutputFile::OutputFile(const std::string& path, Mode mode)
    : OutputFile(path, opened(std::fopen(path.c_str(),
                                         mode == Mode::append ? "ab" : (mode == Mode::update ? "r+b" : "wb")),
                              path)) {
  appends_ = mode == Mode::append;
}

OutputFile OutputFile::scratch(std::string name) {
  Handle handle = opened(std::tmpfile(), name);
  return {std::move(name), std::move(handle)};
}

OutputFile OutputFile::standard_output() { return {"standard output", Handle(stdout, &std::fflush)}; }

void OutputFile::write(std::string_view text) {
  if (!compresses_) return write_bytes(text);
  constexpr std::size_t member_size = std::size_t{1} << 22U;
  uncompressed_ += text;
  if (uncompressed_.size() >= member_size) write_gzip_member();
}

void OutputFile::write_bytes(std::string_view bytes) {
  note_failure_unless(bytes.empty() ||
                      std::fwrite(bytes.data(), 1, bytes.size(), handle_.get()) == bytes.size());
}

void OutputFile::write_gzip_member() {
  constexpr int with_gzip_header = 16;
  constexpr int level = 3;  // higher ones take several times as long on numbers, for a few percent
  z_stream stream{};
  note_failure_unless(deflateInit2(&stream, level, Z_DEFLATED, MAX_WBITS + with_gzip_header, MAX_MEM_LEVEL,
                                   Z_DEFAULT_STRATEGY) == Z_OK);
  std::string packed(deflateBound(&stream, uncompressed_.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(uncompressed_.data());
  stream.avail_in = static_cast<uInt>(uncompressed_.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  note_failure_unless(deflate(&stream, Z_FINISH) == Z_STREAM_END);
  write_bytes(std::string_view(packed).substr(0, stream.total_out));
  deflateEnd(&stream);
  uncompressed_.clear();
}

void OutputFile::flush() {
  if (!uncompressed_.empty()) write_gzip_member();
  note_failure_unless(std::fflush(handle_.get()) == 0);
  if (const int failure = std::exchange(first_failure_, 0)) {
    fail("cannot write '{}': {}; check the free space and your quota", name_, std::strerror(failure));
  }
}

void OutputFile::sync() {
  flush();
  note_failure_unless(fsync(fileno(handle_.get())) == 0 || errno == EINVAL || errno == EROFS);
  flush();
}

std::int64_t OutputFile::position() const {
  struct stat facts{};
  fstat(fileno(handle_.get()), &facts);
  return facts.st_size;
}

void OutputFile::cut_back_to(std::int64_t position) {
  note_failure_unless(fseeko(handle_.get(), position, SEEK_SET) == 0 &&
                      ftruncate(fileno(handle_.get()), position) == 0);
}

void OutputFile::overwrite(std::int64_t position, std::string_view bytes) {
  note_failure_unless(fseeko(handle_.get(), position, SEEK_SET) == 0);
  write_bytes(bytes);
  end_of_overwritten_ = std::max(end_of_overwritten_, position + std::ssize(bytes));
  note_failure_unless(fseeko(handle_.get(), 0, SEEK_END) == 0);
}

void OutputFile::note_failure_unless(bool success) {
  if (!success && first_failure_ == 0) first_failure_ = errno;
}

}  // namespace mote
