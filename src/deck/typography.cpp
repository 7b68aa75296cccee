#include "deck/typography.h"

#include <algorithm>
#include <array>

#include "core/text.h"

namespace mote {
namespace {

struct Glyph {
  std::string_view typeset;
  std::string_view plain;
};

constexpr std::array<Glyph, 28> glyphs{{
    {"\u201C", "\""}, {"\u201D", "\""}, {"\u201E", "\""}, {"\u2018", "'"},  {"\u2019", "'"},
    {"\u2212", "-"},  {"\u2010", "-"},  {"\u2011", "-"},  {"\u2012", "-"},  {"\u2013", "-"},
    {"\u00A0", " "},  {"\u2002", " "},  {"\u2003", " "},  {"\u2007", " "},  {"\u2009", " "},
    {"\u200A", " "},  {"\u202F", " "},  {"\u3000", " "},  {"\u200B", ""},   {"\uFEFF", ""},
    {"\u00AD", ""},   {"\uFB00", "ff"}, {"\uFB01", "fi"}, {"\uFB02", "fl"}, {"\u2217", "*"},
    {"\u02C6", "^"},  {"\u2060", ""},   {"\u2005", " "},
}};

/// The same characters in Windows-1252, which is what a line that is not UTF-8 most likely is.
constexpr std::array<Glyph, 6> legacy_glyphs{{
    {"\x93", "\""},
    {"\x94", "\""},
    {"\x91", "'"},
    {"\x92", "'"},
    {"\x96", "-"},
    {"\xA0", " "},
}};

bool is_utf8(std::string_view line) {
  int owed = 0;
  for (const unsigned char byte : line) {
    const bool follower = byte >= 0x80 && byte < 0xC0;
    if (follower != (owed > 0)) return false;
    owed = follower ? owed - 1 : (byte >= 0xC0) + (byte >= 0xE0) + (byte >= 0xF0);
  }
  return owed == 0;
}

}  // namespace

std::string with_plain_typography(std::string_view line) {
  if (is_ascii(line)) return std::string(line);
  const auto table = is_utf8(line) ? std::span<const Glyph>(glyphs) : std::span<const Glyph>(legacy_glyphs);

  std::string plain;
  std::string_view open_quote;
  bool opened_typeset = false;
  while (!line.empty()) {
    const auto found =
        std::ranges::find_if(table, [&](const Glyph& g) { return line.starts_with(g.typeset); });
    const bool typeset = found != table.end();
    const Glyph glyph = typeset ? *found : Glyph{line.substr(0, 1), line.substr(0, 1)};
    line.remove_prefix(glyph.typeset.size());

    bool is_prose = false;
    if (glyph.plain == "\"" || glyph.plain == "'") {
      const bool ends_word = line.empty() || is_space(line[0]);
      if (open_quote.empty()) {
        open_quote = glyph.plain;
        opened_typeset = typeset;
      } else if (glyph.plain != open_quote) {
        is_prose = !opened_typeset;
      } else if (!typeset || (opened_typeset && ends_word) || trimmed(line).empty()) {
        open_quote = {};
      } else {
        is_prose = true;
      }
    } else if (glyph.plain == "-" && glyph.typeset != "\u2212") {
      is_prose = !open_quote.empty() && (line.empty() || !is_digit(line[0]));
    }
    plain += is_prose ? glyph.typeset : glyph.plain;
  }
  return plain;
}

}  // namespace mote
