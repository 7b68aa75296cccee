#include <cmath>

#include "support/harness.h"

namespace mote::test {
namespace {

/// What a deck prints between its banner and its last line.
std::string printed_by(const Workspace& space, const std::string& deck, int ranks = 2) {
  const std::string output = space.run(deck, ranks).output;
  const std::size_t begin = output.find('\n') + 1;
  return output.substr(begin, output.rfind("Total wall time") - begin);
}

TEST_CASE("loops nest, break, and run over index, loop and file variables") {
  const Workspace space;
  space.write("values.txt", "# sizes\n 3 # first\n\n5\r\n");
  CHECK(printed_by(
            space,
            "variable a index x y\nlabel outer\nvariable b loop 9 11 pad\nlabel inner\nprint $a$b\n"
            "if \"$b == 10 && $a == y\" then \"jump SELF done\" \"print unreached\"\nnext b\njump SELF "
            "inner\nnext a\njump SELF outer\n"
            "label done\nvariable c file values.txt\nlabel again\nprint $c\nnext c\njump SELF again\n") ==
        "x09\nx10\nx11\ny09\ny10\n3\n5\n");
}

TEST_CASE("jump leaves a deck, and include comes back") {
  const Workspace space;
  space.write("first part.in", "print a\njump second.in there\nprint b\n");
  space.write("second.in", "print c\nlabel there\nprint d\n");
  CHECK(printed_by(space, "if 1 then \"include 'first part.in'\" \"print e\"\nprint f\nquit\nprint g") ==
        "a\nd\ne\nf\n");
  CHECK(space.attempt("quit 7", 3).status == 7);
}

TEST_CASE("conditions compare numbers and words") {
  const auto [condition, holds] = GENERATE(table<std::string, bool>({{"1.0 == 1", true},
                                                                     {"a/b != a/b", false},
                                                                     {"-2 < -1e-3 && !(0 || 0)", true},
                                                                     {"1 || 1 && 0", true},
                                                                     {"1 |^ 1", false},
                                                                     {"none == 5", false},
                                                                     {"$(2*3) >= 6", true}}));
  CAPTURE(condition);
  CHECK(printed_by(Workspace(),
                   fmt::format(R"(if 0 then "print 0" elif "{}" "print yes" else "print no")", condition),
                   1) == (holds ? "yes\n" : "no\n"));
}

TEST_CASE("each style of variable has its text") {
  CHECK(printed_by(Workspace(),
                   "shell putenv MOTE_TEST=word\nvariable e getenv MOTE_TEST\nvariable n equal 2/3\nvariable "
                   "f format n %.2f\n"
                   "variable s string \"$e!\"\nvariable s string \"$s$s\"\nvariable v vector "
                   "2*sort([3,1,v_f])\nvariable n delete\nvariable n index 4\n"
                   "print \"\"\"$s $f\n$v $(v_v[3]) $(sum(v_v)+is_defined(variable,q))\"\"\"") ==
        "word!word! 4.00\n[2,6,8] 8 16\n");
}

TEST_CASE("vector functions agree with their definitions") {
  const std::string deck = "variable v vector [1,4,9,16]";
  CHECK(value_after(deck, "trap(v_v)") == 21.5);
  CHECK(value_after(deck, "slope(v_v)") == 5);
  CHECK(value_after(deck, "ave(v_v)*max(v_v)-min(v_v)") == 119);
}

TEST_CASE("random() and normal() have their moments, and each call its own numbers") {
  const std::string deck =
      "include gas.inc\nvariable u atom random(1,4,7)\nvariable g atom normal(2,3,7)\nvariable d atom "
      "random(0,1,7)-random(0,1,7)\n"
      "compute mean all reduce ave v_u v_g\ncompute square all reduce avesq v_g v_d\n";
  const double four_errors = 4 / std::sqrt(8000);
  CHECK_THAT(value_after(deck, "c_mean[1]", 2), WithinAbs(2.5, four_errors * std::sqrt(0.75)));
  CHECK_THAT(value_after(deck, "c_mean[2]"), WithinAbs(2, four_errors * 3));
  CHECK_THAT(value_after(deck, "c_square[1]"), WithinAbs(13, four_errors * std::sqrt(2 * 81 + 4 * 4 * 9)));
  CHECK_THAT(value_after(deck, "c_square[2]"),
             WithinAbs(1.0 / 6, four_errors * std::sqrt(1.0 / 15 - 1.0 / 36)));
  CHECK(value_after("variable r equal random(0,1,5)\nvariable first equal $r", "v_first!=v_r") == 1);
}

TEST_CASE("shell handles files itself, and hands only its own words to a shell") {
  const Workspace space;
  const std::string output = printed_by(
      space,
      "shell mkdir a/b c\nshell cd a\nprint one file 'x;touch bad.gz' screen no\nshell mv 'x;touch bad.gz' "
      "b\n"
      "shell rmdir ../c\nshell rm missing\nshell echo two > y\nvariable v file 'b/x;touch bad.gz'\nprint $v");
  CHECK(matches(output, "^WARNING: in.deck:6: cannot remove 'missing'.*\none\n$"));
  CHECK(space.read("a/y") == "two\n");
  CHECK_FALSE(std::filesystem::exists(space.path("c")));
  CHECK_FALSE(std::filesystem::exists(space.path("a/bad.gz")));
}

TEST_CASE("log, echo and info send their text where they say") {
  const Workspace space;
  const std::string screen = space
                                 .run(
                                     "include liquid.inc\nvariable a equal 1+x\nlog second.log\necho "
                                     "none\ninfo groups variables out log\nlog none\nprint end",
                                     2)
                                 .output;
  CHECK(
      matches(space.read("second.log"), "Group all: 864 atoms[^]*Variable a: style = equal, def = 1\\+x\n$"));
  CHECK_FALSE(matches(screen, "Group all"));
}

TEST_CASE("fix halt ends a run, and by default skips the later ones") {
  const std::string deck = "include melt10.inc\nfix move all nve\nfix stop all halt 5 bondmax > 1 ";
  CHECK(value_after(deck + "\nrun 100\nrun 100", "step", 2) == 5);
  CHECK(value_after(deck + "error continue\nrun 100\nrun 100 every 20 NULL", "step") == 10);
}

}  // namespace
}  // namespace mote::test
