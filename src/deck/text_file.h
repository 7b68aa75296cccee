#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

struct gzFile_s;  // NOLINT(readability-identifier-naming): zlib's

namespace mote {

/// Reads lines as people save them: gzipped or not, in UTF-8, Latin-1 or UTF-16, with or without a byte-order
/// mark, and with Unix, Windows or old Mac line ends.
class TextFile {
 public:
  static constexpr std::size_t longest_line = std::size_t{64} << 20U;

  explicit TextFile(const std::string& path);

  /// It is never gzipped, and yields each line as soon as it has arrived.
  static TextFile standard_input() { return {}; }

  /// The next line without its end; it is valid until the next call. False at the end of the file.
  bool read_line(std::string_view& line);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::int64_t line_number() const { return line_number_; }

 private:
  enum class Encoding { unknown, bytes, utf16_little, utf16_big };

  TextFile() : path_("stdin"), file_(nullptr, nullptr) {}

  std::string next_bytes();
  bool refill();
  void detect_encoding(std::string& bytes);
  void append_utf16(const std::string& bytes);

  std::string path_;
  std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> file_;
  Encoding encoding_ = Encoding::unknown;
  char32_t high_surrogate_ = 0;
  std::string buffer_;
  std::size_t start_ = 0;
  bool after_return_ = false;
  std::int64_t line_number_ = 0;
};

}  // namespace mote
