#include <regex>

#include "support/harness.h"

namespace mote::test {
namespace {

struct Sent {
  double messages;
  double bytes;
  double collectives;
};

/// By each rank in a step, with the same cube of crystal on each of a row of ranks.
Sent sent_on(int ranks) {
  const std::string deck = fmt::format(
      "processors {0} 1 1\nlattice sc 1 origin 0.5 0.5 0.5\nregion box block 0 {1} 0 8 0 8\ncreate_box 1 "
      "box\ncreate_atoms 1 box\nmass 1 1\npair_style lj/cut 1.2\npair_coeff 1 1 1 1\nneighbor 0.1 bin\nfix "
      "move all "
      "nve\nrun 2000\n",
      ranks, 8 * ranks);
  const std::string output = run_deck(deck, ranks).output;
  std::smatch found;
  REQUIRE(std::regex_search(output, found, std::regex(R"(a step: (\S+) messages, (\S+) bytes, (\S+) coll)")));
  return {std::stod(found[1]), std::stod(found[2]), std::stod(found[3])};
}

TEST_CASE("a rank sends its ghosts and one reduction a step, however many ranks there are") {
  const int ranks = GENERATE(3, 5);
  const Sent sent = sent_on(ranks);
  // The half shell has a face of 8 x 8 atoms, four edges and four corners from the neighbours along x. Their
  // positions come, and their forces go back, as 32 bytes each. Five of the steps have a survey, with 8 more.
  CHECK(sent.messages == 4);
  CHECK(sent.bytes == (64 + 4 * 8 + 4) * (2 * 32 + 8 * 5 / 2000.0));
  CHECK_THAT(sent.collectives, WithinAbs(1, 0.02));
}

}  // namespace
}  // namespace mote::test
