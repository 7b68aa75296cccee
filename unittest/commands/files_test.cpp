// Files as people save them, and the formats that other programs read.
#include <cstring>
#include <regex>

#include "deck/text_file.h"
#include "support/harness.h"

namespace mote::test {
namespace {

std::string replaced(const std::string& text, const std::string& pattern, const std::string& with) {
  return std::regex_replace(text, std::regex(pattern), with);
}

std::string as_utf16(const std::string& ascii) {
  std::string bytes = "\xFF\xFE";
  for (const char letter : ascii) bytes += {letter, '\0'};
  return bytes;
}

TEST_CASE("decks and data files give the same result however they were saved") {
  const std::string deck =
      "atom_style bond # chains\nread_data \"my chain.data\"\nbond_style harmonic\nbond_coeff 1 &\n 30 "
      "1\nprint \"RESULT e $(pe-ke+xcm(all,x)*-1)\"\n";
  const std::string data =
      "title\n\n2 atoms\n1 bonds\n1 atom types\n1 bond types\n-4 4 xlo xhi\n-4 4 ylo yhi\n-4 4 zlo "
      "zhi\n\nMasses\n\n1 2.5 # bead\n\n"
      "Atoms\n\n9 1 1 -0.5 0 0\n4 1 1 0.75 0 0\n\nVelocities\n\n4 0.5 0 0\n9 -1 0 0\n\nBonds\n\n1 1 4 9\n";
  const std::vector<std::function<std::string(const std::string&)>> ways{
      [](const std::string& text) { return text; },
      [](const std::string& text) { return "\xEF\xBB\xBF" + replaced(text, "\n", "\r\n"); },
      [](const std::string& text) { return as_utf16(replaced(text, "\n", "\r\n")); },
      [](const std::string& text) { return replaced(text, "# ", "# caf\xE9 \xC5 "); },
      [](const std::string& text) { return replaced(replaced(text, " (\\d)", "\t$1"), "\n$", ""); },
      [](const std::string& text) {
        return replaced(replaced(replaced(text, "-", "\u2212"), " (\\d)", "\u00A0$1"), "\"(.*)\"",
                        "\u201C$1\u201D");
      },
      [](const std::string& text) { return replaced(text, "# ", "# " + std::string(300'000, 'x')); },
      [](const std::string& text) { return replaced(text, R"((\d\.\d+))", "$1D0"); },
  };
  for (std::size_t k = 0; k < ways.size(); ++k) {
    const Workspace space;
    space.write("my chain.data", ways[k](data));
    CAPTURE(k);
    CHECK_THAT(space.run(ways[k](deck), 2).result("e"),
               WithinAbs((30 * 0.25 * 0.25 - 1.25 * 1.25) / 2 - 0.125, 1e-10));
  }
}

const std::string one_flyer =
    "region box block 0 4 0 5 0 8\ncreate_box 2 box\nmass * 2\ncreate_atoms 2 single 3 1 1\nvelocity all set "
    "1.5 0 0\ntimestep 0.5\nfix move all nve\n";

TEST_CASE("xyz dumps name their elements") {
  const Workspace space;
  space.run(
      one_flyer +
          "dump a all xyz 2 a.xyz\ndump b all extxyz 9 b.xyz\ndump_modify b element C O forces no\nrun 2",
      2);
  CHECK(space.read("a.xyz") == "1\n Atoms. Timestep: 0\n2 3 1 1\n1\n Atoms. Timestep: 2\n2 0.5 1 1\n");
  CHECK(matches(
      space.read("b.xyz"),
      R"(^1\nTimestep=0 .*pbc="T T T" Lattice="4 0 0 0 5 0 0 0 8" .*Properties=species:S:1:pos:R:3:vel:R:3\nO 3 1 1 1.5 0 0\n$)"));
}

TEST_CASE("a dcd file has its records, and counts its frames") {
  const Workspace space;
  space.run(one_flyer + "dump a all dcd 2 a.dcd\ndump_modify a unwrap yes\nrun 4", 2);
  const std::string bytes = space.read("a.dcd");
  const auto at = [&]<class Value>(std::size_t position, Value value) {
    std::memcpy(&value, &bytes.at(position), sizeof value);
    return value;
  };
  constexpr std::size_t header = 92 + 172 + 12;
  constexpr std::size_t frame = 56 + 3 * 12;
  REQUIRE(bytes.size() == header + 3 * frame);
  CHECK(bytes.substr(4, 4) == "CORD");
  CHECK(at(8, 0) == 3);
  CHECK(at(header + 4 + 16, 0.0) == 5);
  CHECK(at(header + 2 * frame + 56 + 4, 0.0F) == 6);
}

TEST_CASE("a gzipped dump holds the text of a plain one, and a damaged file is refused") {
  const Workspace space;
  space.run(
      "include liquid.inc\ndump a all atom 1 a.dump\ndump b all atom/gz 1 b.dump.gz\nrun 2\nwrite_data "
      "a.data.gz",
      2);
  TextFile packed(space.path("b.dump.gz"));
  std::string text;
  for (std::string_view line; packed.read_line(line);) text += fmt::format("{}\n", line);
  const bool is_same = text == space.read("a.dump");
  CHECK(is_same);
  CHECK(space.read("b.dump.gz").size() < text.size() / 2);

  space.write("cut.data.gz", space.read("a.data.gz").substr(0, 9000));
  CHECK(matches(space.attempt("read_data cut.data.gz nocoeff", 2).output,
                "ERROR: .*damaged or incomplete gzip"));
}

TEST_CASE("the files of ave/chunk, ave/histo, ave/correlate and print have LAMMPS's layout") {
  const Workspace space;
  space.run(one_flyer +
                "compute c all chunk/atom bin/1d x lower 2\nvariable s equal step\nfix a all ave/chunk 1 2 2 "
                "c vx density/mass file a.txt\n"
                "fix b all ave/histo 1 2 2 0 2 2 v_s file b.txt\nfix c all ave/correlate 1 2 2 v_s file "
                "c.txt start 1\nfix d all print 2 \"$s\" file d.txt\nrun 2",
            2);
  CHECK(space.read("a.txt") ==
        "# Chunk-averaged data for fix a and group all\n# Timestep Number-of-chunks Total-count\n# Chunk "
        "Coord1 Ncount vx density/mass\n"
        "2 2 1\n  1 1 0.5 1.5 0.0125\n  2 3 0.5 1.5 0.0125\n");
  CHECK(space.read("b.txt").ends_with("# Bin Coord Count Count/Total\n2 2 2 0 1 2\n1 0.5 0 0\n2 1.5 2 1\n"));
  CHECK(space.read("c.txt").ends_with("# Index TimeDelta Ncount v_s*v_s\n2 2\n1 0 2 2.5\n2 1 1 2\n"));
  CHECK(space.read("d.txt") == "# Fix print output for fix d\n0\n2\n");
}

TEST_CASE("a terminal gets a progress bar, and logs and pipes do not") {
  const Workspace space;
  const std::string deck = one_flyer + "fix stop all halt 1000 tlimit > 1.4\nrun 4000000000";
  CHECK(space.run(deck).output.find('\r') == std::string::npos);
  CHECK(matches(space.launch_in_terminal("-in in.deck").output,
                R"(\[ +\] +\d+%  step \d+  \S+ steps/s  \d+:\d\d:\d\d left[^]*\x1b\[KLoop time)"));
  CHECK_FALSE(matches(space.read("log.lammps"), "left|\r"));
}

}  // namespace
}  // namespace mote::test
