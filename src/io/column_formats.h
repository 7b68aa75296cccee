#pragma once

#include <map>
#include <optional>

#include "core/printf_format.h"
#include "deck/syntax.h"

namespace mote {

/// The `format` and `colname` keywords of thermo_modify and dump_modify.
class ColumnFormats {
 public:
  static std::vector<Keyword> keywords();

  /// Returns false for any other keyword. `names` are those of the columns.
  bool modify(const Argument& keyword, Words names);

  /// The deck's format for a column, counted from 0, or null.
  [[nodiscard]] const PrintfFormat* format_of(int column, bool is_integer) const;
  [[nodiscard]] std::string heading_of(int column, std::string_view otherwise) const;

 private:
  // In falling precedence.
  std::map<int, PrintfFormat> by_column_;
  std::optional<PrintfFormat> for_reals_;
  std::optional<PrintfFormat> for_integers_;
  std::vector<PrintfFormat> for_line_;

  std::map<int, std::string> headings_;
};

}  // namespace mote
