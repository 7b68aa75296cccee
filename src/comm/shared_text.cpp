#include "comm/shared_text.h"

#include "core/error.h"
#include "deck/text_file.h"

namespace mote {

std::vector<std::string> read_lines(const Communicator& comm, const std::string& path) {
  constexpr std::size_t largest = std::size_t{1} << 30U;
  std::string text;
  comm.on_root([&] {
    TextFile file(path);
    for (std::string_view line; file.read_line(line); text += '\n') {
      text += line;
      if (text.size() > largest) {
        fail("'{}' is larger than 1 GB, which only a data file may be; check the name", path);
      }
    }
  });
  return broadcast_lines(comm, std::move(text));
}

std::vector<std::string> broadcast_lines(const Communicator& comm, std::string text) {
  text = comm.broadcast(std::move(text));
  std::vector<std::string> lines;
  for (std::size_t begin = 0; begin < text.size(); begin += lines.back().size() + 1) {
    lines.push_back(text.substr(begin, text.find('\n', begin) - begin));
  }
  return lines;
}

}  // namespace mote
