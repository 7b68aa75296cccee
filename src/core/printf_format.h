#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace mote {

/// A C format from a deck, such as "%12.6g", checked to hold exactly one numeric conversion.
class PrintfFormat {
 public:
  enum class Kind { real, integer };

  explicit PrintfFormat(std::string_view format);
  PrintfFormat(std::string_view format, Kind required);

  [[nodiscard]] Kind kind() const { return kind_; }

  /// The value is converted if it is of the other kind.
  void append(std::string& out, double value) const;
  void append(std::string& out, std::int64_t value) const;

  [[nodiscard]] std::string operator()(double value) const;

 private:
  std::string format_;
  Kind kind_ = Kind::real;
  int plain_digits_ = 0;  // N for a bare %.Ng, which has a faster route than printf
};

}  // namespace mote
