#include "core/printf_format.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdio>

#include "core/error.h"
#include "core/text.h"

namespace mote {
namespace {

constexpr std::size_t most_digits = 3;  // of a width or a precision

std::size_t next_conversion(std::string_view format, std::size_t from) {
  for (from = format.find('%', from); from != std::string_view::npos; from = format.find('%', from + 2)) {
    if (format.substr(from, 2) != "%%") break;
  }
  return from;
}

template <class Value>
void append_printed(std::string& out, const std::string& format, Value value) {
  std::array<char, 64> text{};
  const auto size = static_cast<std::size_t>(std::snprintf(text.data(), text.size(), format.c_str(), value));
  if (size < text.size()) {
    out.append(text.data(), size);
  } else {
    out.resize(out.size() + size);
    std::snprintf(&out[out.size() - size], size + 1, format.c_str(), value);
  }
}

}  // namespace

PrintfFormat::PrintfFormat(std::string_view format) {
  const auto refuse = [&] { fail("'{}' is no format for one number; write one like %.8g or %8d", format); };
  const std::size_t start = next_conversion(format, 0);
  if (start == std::string_view::npos || format.find('\0') != std::string_view::npos) refuse();

  std::size_t at = start + 1;
  const auto skip = [&](std::string_view characters, std::size_t most) {
    const std::size_t end = std::min(format.find_first_not_of(characters, at), format.size());
    at = std::min(end, at + most);
  };
  skip("-+ #0", 5);
  skip("0123456789", most_digits);
  if (format.substr(at, 1) == ".") {
    ++at;
    skip("0123456789", most_digits);
  }
  const std::size_t flags_end = at;
  skip("l", 2);
  if (at == format.size() || std::string_view("eEfFgGdi").find(format[at]) == std::string_view::npos) {
    refuse();
  }
  if (next_conversion(format, at + 1) != std::string_view::npos) refuse();

  kind_ = format[at] == 'd' || format[at] == 'i' ? Kind::integer : Kind::real;
  format_ = fmt::format("{}{}{}", format.substr(0, flags_end), kind_ == Kind::integer ? "ll" : "",
                        format.substr(at));
  if (format_ == "%g") plain_digits_ = 6;
  if (format_.starts_with("%.") && format_.ends_with('g') && format_.size() <= 5) {
    plain_digits_ = static_cast<int>(to_integer(format_.substr(2, format_.size() - 3)).value_or(0));
  }
}

PrintfFormat::PrintfFormat(std::string_view format, Kind required) : PrintfFormat(format) {
  if (kind_ == required) return;
  if (required == Kind::real) fail("'{}' is a format for integers; write one like %.8g or %.0f", format);
  fail("'{}' is a format for real numbers; write one like %8d", format);
}

void PrintfFormat::append(std::string& out, double value) const {
  if (kind_ == Kind::integer) {
    if (std::abs(value) < 0x1p63) return append(out, static_cast<std::int64_t>(value));
    return append_printed(out, "%g", value);
  }
  if (plain_digits_ == 0) return append_printed(out, format_, value);
  std::array<char, 128> text{};
  const auto written =
      std::to_chars(text.begin(), text.end(), value, std::chars_format::general, plain_digits_);
  out.append(text.data(), written.ptr);
}

void PrintfFormat::append(std::string& out, std::int64_t value) const {
  if (kind_ == Kind::real) return append(out, static_cast<double>(value));
  if (format_ != "%lld") return append_printed(out, format_, static_cast<long long>(value));
  out += fmt::format_int(value).c_str();
}

std::string PrintfFormat::operator()(double value) const {
  std::string text;
  append(text, value);
  return text;
}

}  // namespace mote
