#include "io/table_heading.h"

#include <fmt/chrono.h>

#include <filesystem>

#include "comm/shared_text.h"
#include "core/error.h"
#include "core/text.h"

namespace mote {

std::string heading_for_tables(const Communicator& comm, const std::string& path, std::string_view units,
                               std::string_view command) {
  std::error_code ignored;
  const bool exists = comm.max(comm.is_root() && std::filesystem::is_regular_file(path, ignored)) > 0;
  const std::vector<std::string> lines = exists ? read_lines(comm, path) : std::vector<std::string>{};
  if (lines.empty()) {
    return fmt::format("# DATE: {:%F} UNITS: {} Created by {}\n", fmt::localtime(std::time(nullptr)), units,
                       command);
  }
  const std::vector<std::string> words = split(lines[0]);
  for (std::size_t k = 1; k < words.size(); ++k) {
    if (words[k - 1] != "UNITS:" || words[k] == units) continue;
    fail("the tables in '{}' are in units {}, not {}; write to another file", path, words[k], units);
  }
  return {};
}

}  // namespace mote
