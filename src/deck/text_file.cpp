#include "deck/text_file.h"

#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "core/error.h"

namespace mote {
namespace {

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) return text.push_back(static_cast<char>(code));
  const unsigned followers = code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3);
  text.push_back(static_cast<char>(0xff80U >> followers | code >> (6 * followers)));
  for (unsigned k = followers; k-- > 0;) text.push_back(static_cast<char>(0x80U | (code >> (6 * k) & 0x3fU)));
}

}  // namespace

TextFile::TextFile(const std::string& path) : path_(path), file_(gzopen(path.c_str(), "rb"), &gzclose) {
  if (!file_) {
    fail("cannot open '{}': {}; check the name, which counts from the working folder, not from the deck's",
         path, std::strerror(errno));
  }
}

bool TextFile::read_line(std::string_view& line) {
  std::size_t length = 0;
  bool ended = false;
  while (!ended) {
    if (start_ + length == buffer_.size() && !refill()) break;
    if (std::exchange(after_return_, false) && buffer_[start_] == '\n') ++start_;
    // The string's own terminator stops the search at the end of the buffer.
    length += std::strcspn(&buffer_[start_ + length], "\r\n");
    ended = start_ + length < buffer_.size();
    if (length > longest_line) {
      fail("{}:{}: the line is longer than {} MB; is this a text file?", path_, line_number_ + 1,
           longest_line >> 20U);
    }
  }
  if (!ended && length == 0) return false;

  ++line_number_;
  line = std::string_view(buffer_).substr(start_, length);
  start_ += length;
  if (ended) {
    const char end = buffer_[start_++];
    if (end == '\0') fail("{}:{}: this is binary data, not text; check the file name", path_, line_number_);
    after_return_ = end == '\r';
  }
  return true;
}

std::string TextFile::next_bytes() {
  std::string bytes(std::size_t{1} << 16U, '\0');
  const auto size = static_cast<unsigned>(bytes.size());
  const auto count =
      file_ ? gzread(file_.get(), bytes.data(), size) : ::read(STDIN_FILENO, bytes.data(), size);
  int status = count < 0 ? Z_ERRNO : Z_OK;
  if (file_) gzerror(file_.get(), &status);
  if (status == Z_ERRNO) fail("cannot read '{}': {}; check the name", path_, std::strerror(errno));
  if (status != Z_OK) fail("'{}' is a damaged or incomplete gzip file; copy or pack it again", path_);
  bytes.resize(count);
  return bytes;
}

bool TextFile::refill() {
  buffer_.erase(0, std::exchange(start_, 0));
  const std::size_t size_before = buffer_.size();
  while (buffer_.size() == size_before) {
    std::string bytes = next_bytes();
    if (bytes.empty()) return false;
    if (encoding_ == Encoding::unknown) detect_encoding(bytes);
    if (encoding_ == Encoding::bytes) {
      buffer_ += bytes;
    } else {
      append_utf16(bytes);
    }
  }
  return true;
}

void TextFile::detect_encoding(std::string& bytes) {
  const bool unmarked_utf16 = bytes.size() >= 4 && (bytes[0] == '\0') != (bytes[1] == '\0') &&
                              (bytes[2] == '\0') == (bytes[0] == '\0') &&
                              (bytes[3] == '\0') == (bytes[1] == '\0');
  encoding_ = Encoding::bytes;
  if (bytes.starts_with("\xEF\xBB\xBF")) {
    bytes.erase(0, 3);
  } else if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
    encoding_ = bytes[0] == '\xFF' ? Encoding::utf16_little : Encoding::utf16_big;
    bytes.erase(0, 2);
  } else if (unmarked_utf16) {
    encoding_ = bytes[1] == '\0' ? Encoding::utf16_little : Encoding::utf16_big;
  }
}

void TextFile::append_utf16(const std::string& bytes) {
  const std::size_t high_byte = encoding_ == Encoding::utf16_little ? 1 : 0;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
    const char32_t unit = static_cast<unsigned char>(bytes[at + high_byte]) * 256U +
                          static_cast<unsigned char>(bytes[at + 1 - high_byte]);
    const char32_t high = std::exchange(high_surrogate_, 0);
    if (unit >= 0xD800 && unit < 0xDC00) {
      high_surrogate_ = unit;
    } else if (unit >= 0xDC00 && unit < 0xE000 && high != 0) {
      append_utf8(buffer_, 0x10000 + (high - 0xD800) * 0x400 + (unit - 0xDC00));
    } else {
      append_utf8(buffer_, unit);
    }
  }
}

}  // namespace mote
