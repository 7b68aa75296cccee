#include "io/restart_format.h"

#include <algorithm>
#include <bit>

#include "core/text.h"

namespace mote {
namespace {

static_assert(std::endian::native == std::endian::little,
              "restart files are little-endian, and nothing swaps bytes yet");

/// As in PNG, these bytes show a transfer in text mode.
constexpr std::string_view restart_magic = "\x89MOTERST\r\n\x1a\n";

enum class Placing : char { here = 'h', spread = 's' };

template <class Number>
void append_number(std::string& bytes, Number number) {
  bytes.append(reinterpret_cast<const char*>(&number), sizeof number);
}

void append_label(std::string& bytes, const SpreadSection& label, Placing storage) {
  append_number(bytes, static_cast<std::uint32_t>(label.name.size()));
  bytes += label.name;
  append_number(bytes, label.type);
  append_number(bytes, storage);
  append_number(bytes, label.rows);
  append_number(bytes, label.columns);
}

void require_sound(bool holds) {
  if (!holds) fail("its list of sections makes no sense; use another restart file");
}

class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  [[nodiscard]] bool is_at_end() const { return rest_.empty(); }

  std::string_view bytes(std::uint64_t count) {
    require_sound(count <= rest_.size());
    return std::exchange(rest_, rest_.substr(count)).substr(0, count);
  }

  template <class Number>
  Number number() {
    Number value{};
    std::ranges::copy(bytes(sizeof value), reinterpret_cast<char*>(&value));
    return value;
  }

 private:
  std::string_view rest_;
};

[[noreturn]] void refuse_foreign(std::string_view start) {
  if (start.empty()) fail("it is empty; use another restart file");
  if (start.starts_with("LammpS RestartT")) fail("it is a restart file of LAMMPS; give it to read_restart");
  if (start.starts_with("\x1f\x8b")) fail("it is compressed; unpack it with gunzip");
  if (start.starts_with(restart_magic.substr(0, 8))) {
    fail("it has been altered, as by a transfer in text mode; copy it again, as binary");
  }
  const bool is_text =
      std::ranges::all_of(start, [](char c) { return is_space(c) || (c >= ' ' && c <= '~'); });
  fail("it is not a restart file of mote{}", is_text ? ", but text; a data file is read with read_data"
                                                     : ", or its start is damaged; check the name");
}

}  // namespace

std::int64_t RestartHead::file_bytes(std::int64_t head_bytes) const {
  std::int64_t total = head_bytes + checksum_bytes;
  for (const SpreadSection& section : spread) total += section.rows * section.row_bytes();
  return total;
}

std::string RestartHead::encoded() const {
  std::string body;
  for (const auto& [name, section] : sections) {
    const auto count = static_cast<std::int64_t>(section.bytes.size() / Section::bytes_of(section.type));
    append_label(body, {name, section.type, 1, count}, Placing::here);
    body += section.bytes;
  }
  for (const SpreadSection& section : spread) append_label(body, section, Placing::spread);

  const std::int64_t size = preamble_bytes + std::ssize(body);
  std::string bytes(restart_magic);
  append_number(bytes, format_version);
  append_number(bytes, file_bytes(size));
  append_number(bytes, size);
  return bytes + body;
}

std::int64_t RestartHead::head_bytes(std::string_view preamble, std::int64_t file_bytes) {
  if (preamble.empty() || !restart_magic.starts_with(preamble.substr(0, restart_magic.size()))) {
    refuse_foreign(preamble);
  }
  if (std::ssize(preamble) < preamble_bytes) {
    fail("it is truncated, to {} bytes; copy it again, or use an earlier one", file_bytes);
  }

  ByteReader reader(preamble.substr(restart_magic.size()));
  const auto version = reader.number<std::uint32_t>();
  const auto stated = reader.number<std::int64_t>();
  const auto head = reader.number<std::int64_t>();
  if (version > format_version) {
    fail(
        "it has format version {}, and this mote reads up to {}; unless it is damaged, it needs a newer mote",
        version, format_version);
  }
  if (file_bytes < stated) {
    fail("it is truncated, to {} of {} bytes; copy it again, or use an earlier one", file_bytes, stated);
  }
  if (version == 0 || file_bytes > stated || head < preamble_bytes || head > file_bytes - checksum_bytes) {
    fail(
        "it has been altered or damaged: its header does not fit its {} bytes; copy it again, or use an "
        "earlier one",
        file_bytes);
  }
  return head;
}

RestartHead RestartHead::decoded(std::string_view head, std::int64_t file_bytes) {
  RestartHead result;
  ByteReader reader(head.substr(preamble_bytes));
  std::int64_t spread_bytes_left = file_bytes - std::ssize(head) - checksum_bytes;
  while (!reader.is_at_end()) {
    SpreadSection label{std::string(reader.bytes(reader.number<std::uint32_t>()))};
    label.type = reader.number<Section::Type>();
    const auto storage = reader.number<Placing>();
    label.rows = reader.number<std::int64_t>();
    label.columns = reader.number<std::int64_t>();
    require_sound(std::string_view("ildt").find(static_cast<char>(label.type)) != std::string_view::npos);
    require_sound(label.rows >= 0 && label.columns >= 0 && label.columns < std::int64_t{1} << 40U);
    if (storage == Placing::here) {
      require_sound(label.rows == 1 && !result.sections.contains(label.name));
      result.sections[label.name] = {label.type, std::string(reader.bytes(label.row_bytes()))};
      continue;
    }
    require_sound(storage == Placing::spread && label.type != Section::Type::text && label.columns > 0 &&
                  label.columns < 1 << 24U);
    require_sound(label.rows <= spread_bytes_left / label.row_bytes());
    spread_bytes_left -= label.rows * label.row_bytes();
    result.spread.push_back(std::move(label));
  }
  require_sound(spread_bytes_left == 0);
  return result;
}

}  // namespace mote
