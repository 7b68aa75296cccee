// Input at the edge of what numbers and memory can hold either works or is refused at once.
#include <regex>

#include "force/coefficients.h"
#include "support/harness.h"

namespace mote::test {
namespace {

std::string refusal_of(const Workspace& space, const std::string& deck) {
  const Outcome outcome = space.attempt(deck, 2, "-echo none");
  CAPTURE(deck, outcome.output);
  REQUIRE(outcome.status == 1);
  return outcome.output;
}

TEST_CASE("limits: a variable that doubles in a loop is refused") {
  const std::string loop = "variable s string 1\nvariable i loop 200\nlabel top\n{}\nnext i\njump SELF top\n";
  for (const char* line : {"variable s string ${s}${s}", "variable s string \"(${s}+${s})\""}) {
    CHECK(matches(refusal_of(Workspace(), fmt::format(fmt::runtime(loop), line)),
                  "ERROR: in.deck:4: .*grows in a loop"));
  }
}

TEST_CASE("limits: variables that each use the last one twice are evaluated or refused") {
  const auto chain = [](const std::string& style, const std::string& first, int links) {
    std::string deck = "region b block 0 2 0 2 0 2\ncreate_box 1 b\ncreate_atoms 1 single 1 1 1\n";
    deck += fmt::format("variable a0 {} {}\n", style, first);
    for (int k = 1; k <= links; ++k)
      deck += fmt::format("variable a{0} {1} v_a{2}+v_a{2}\n", k, style, k - 1);
    return deck + fmt::format("print \"RESULT a $(v_a{}{})\"", links, style == "equal" ? "" : "[1]");
  };
  for (const auto& [style, first] : {std::pair("equal", "1"), {"vector", "[1]"}, {"atom", "x"}}) {
    CHECK(run_deck(chain(style, first, 10)).result("a") == 1024);
    CHECK(matches(refusal_of(Workspace(), chain(style, first, 60)),
                  "ERROR: in.deck:65: .*would take too long"));
  }
}

TEST_CASE("limits: many types work, and too many are refused") {
  const Workspace space;
  const std::string region = "units real\natom_style bond\nregion b block 0 9 0 9 0 9\n";
  const Outcome outcome = space.run(
      region +
      "create_box 500 b bond/types 100000\nmass * 1\ncreate_atoms 1 single 1 1 1\ncreate_atoms 500 single 2 "
      "1 1\n"
      "create_bonds single/bond 100000 1 2\nspecial_bonds lj 1 1 1\npair_style soft 2\npair_coeff * * 1\n"
      "pair_coeff 1 500 3\nbond_style harmonic\nbond_coeff * 1 1\nbond_coeff 100000 5 2" +
      results_of({{"energy", "pe"}}));
  CHECK_THAT(outcome.result("energy"), WithinAbs(8, 1e-9));
  CHECK(matches(refusal_of(space, region + "create_box 50000 b"), "ERROR: in.deck:4: .*<= 4096"));
  space.write("a.data", "title\n1 atom types\n2000000000 bond types\n");
  CHECK(
      matches(refusal_of(space, region + "read_data a.data"), "ERROR: in.deck:4: a.data:3: .* to 10000000"));
}

TEST_CASE("limits: coefficients that share their numbers still change one by one") {
  Coefficients first{{"K", 1}, {"r0", 2}};
  Coefficients second = first;
  second.set("K", 3);
  const Coefficients before = first;
  double& adjusted = first.adjustable("r0");
  const Coefficients after = first;
  adjusted = 4;
  CHECK(first == Coefficients{{"K", 1}, {"r0", 4}});
  CHECK(second == Coefficients{{"K", 3}, {"r0", 2}});
  CHECK(before["r0"] == 2);
  CHECK(after["r0"] == 2);
}

// 2^53 is 9007199254740992. Its successor is the first integer that no double holds.
const std::string large_ids =
    "title\n\n2 atoms\n1 bonds\n1 atom types\n1 bond types\n0 9 xlo xhi\n0 9 ylo yhi\n0 9 zlo "
    "zhi\n\nMasses\n\n1 1\n\n"
    "Atoms\n\n9007199254740992 9007199254740993 1 1 1 1\n9007199254740993 9007199254740992 1 2 1 1\n\n"
    "Bonds\n\n1 1 9007199254740992 9007199254740993\n";
const std::string with_large_ids = "units real\natom_style bond\nread_data a.data\n";

TEST_CASE("limits: IDs above 2^53 stay distinct") {
  const int ranks = GENERATE(1, 3);
  const Workspace space;
  space.write("a.data", large_ids);
  const Outcome outcome =
      space.run(with_large_ids +
                    "create_atoms 1 single 7 1 1\nset atom 9007199254740994 mol 9007199254740995\n"
                    "write_data b.data\nclear\nunits real\natom_style bond\nread_data b.data\nwrite_restart "
                    "b.restart\nclear\n"
                    "read_restart b.restart\nbond_style harmonic\nbond_coeff 1 3 2\n"
                    "group one id 9007199254740993\ngroup above id > 9007199254740992\n"
                    "group odd molecule 9007199254740991:9007199254740999:2\n"
                    "set atom 9007199254740993 y 5 y 1 vx 3\nset mol 9007199254740993 vx 4\nvariable id "
                    "index 9007199254740993\n"
                    "write_dump all custom down.dump id x modify header no sort -1\n"
                    "write_dump all custom mol.dump mol vx modify header no sort 1" +
                    results_of({{"one", "xcm(one,x)"},
                                {"above", "count(above)"},
                                {"odd", "xcm(odd,x)"},
                                {"low", "x[9007199254740992]"},
                                {"high", "x[9007199254740993]"},
                                {"named", "x[v_id]"},
                                {"bond", "ebond"}}),
                ranks);
  for (const auto& [name, value] :
       {std::pair("one", 2), {"above", 2}, {"odd", 4}, {"low", 1}, {"high", 2}, {"named", 2}, {"bond", 3}}) {
    CAPTURE(name);
    CHECK_THAT(outcome.result(name), WithinAbs(value, 1e-9));
  }
  CHECK(space.read("down.dump") == "9007199254740994 7\n9007199254740993 2\n9007199254740992 1\n");
  CHECK(space.read("mol.dump") == "9007199254740992 3\n9007199254740993 4\n9007199254740995 0\n");
}

TEST_CASE("limits: special_bonds holds for the largest ID") {
  const Workspace space;
  space.write("a.data", std::regex_replace(large_ids, std::regex("9007199254740993"), "1152921504606846976"));
  const Outcome outcome =
      space.run(with_large_ids + "special_bonds lj 0.25 0 0\npair_style soft 2\npair_coeff 1 1 8" +
                    results_of({{"pe", "pe"}}),
                2);
  CHECK_THAT(outcome.result("pe"), WithinAbs(2, 1e-9));
}

TEST_CASE("limits: fix property/atom reads and writes large molecule IDs") {
  const Workspace space;
  const std::string section = "\n1 9007199254740993\n2 9007199254740992\n";
  space.write("a.data", "title\n2 atoms\n1 atom types\nAtoms\n\n1 1 0 0 0\n2 1 0 0 0.25\n\n7\n" + section);
  space.run("fix 7 all property/atom mol\nread_data a.data fix 7 NULL NULL\nwrite_data b.data", 2);
  CHECK(space.read("b.data").ends_with(section));
}

TEST_CASE("limits: where a large ID would be rounded, it is refused") {
  const Workspace space;
  space.write("a.data", large_ids);
  const std::vector<std::pair<std::string, std::string>> cases{
      {"variable a atom id%2\ngroup a variable a", "5: .*the ID of atom 9007199254740992 is 2.53 or more"},
      {"compute c all chunk/atom molecule compress yes\nprint $(c_c)", "5: .*the molecule ID of atom"},
      {"compute c all property/atom id\nwrite_dump all custom a.dump c_c", "5: .*the ID of atom"},
      {"print $(x[2^53+1])", "4: .*as digits"},
      {"fix p all property/atom i_tag\nset group all i_tag 9007199254740993", "5: .*exact only below"},
      {"replicate 300 1 1", "4: .*would exceed 2.60"}};
  for (const auto& [lines, message] : cases) {
    CHECK(matches(refusal_of(space, with_large_ids + lines), "ERROR: in.deck:" + message));
  }
  const auto with_id = [&](const std::string& id) {
    space.write("b.data", fmt::format("title\n1 atoms\n1 atom types\nAtoms\n\n{} 1 0 0 0\n", id));
    return refusal_of(space, "read_data b.data\ncreate_atoms 1 single 0 0 0.25");
  };
  CHECK(matches(with_id("9007199254740993.0"), "ERROR: in.deck:1: b.data:6: the atom ID must be"));
  CHECK(matches(with_id("1152921504606846976"), "ERROR: in.deck:2: .*would exceed 2.60"));
}

}  // namespace
}  // namespace mote::test
