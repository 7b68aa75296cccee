#include <random>

#include "core/printf_format.h"
#include "deck/script.h"
#include "deck/syntax.h"
#include "deck/text_file.h"
#include "deck/tokens.h"
#include "deck/typography.h"
#include "support/harness.h"

namespace mote::test {
namespace {

using Strings = std::vector<std::string>;

std::string random_text(std::mt19937& random, std::string_view alphabet, std::size_t longest) {
  std::string text(random() % (longest + 1), ' ');
  for (char& letter : text) letter = alphabet[random() % alphabet.size()];
  return text;
}

Strings lines_of_file(const std::string& bytes) {
  const Workspace space;
  space.write("file", bytes);
  TextFile file(space.path("file"));
  Strings lines;
  for (std::string_view line; file.read_line(line);) lines.emplace_back(line);
  return lines;
}

TEST_CASE("comments, quotes and substitution follow LAMMPS") {
  const std::map<std::string, std::string> values{
      {"a", "1"}, {"ab", "two words"}, {"indirect", "$a"}, {"loop", "${loop}"}};
  const Substitutes substitutes{
      [&](const std::string& name) { return values.at(name); },
      [](std::string_view formula) { return 0.5 * static_cast<double>(formula.size()); }};
  const auto words = [&](std::string_view line) {
    return words_of(substituted(without_comment(line), substitutes));
  };

  CHECK(words("x $ab ${ab} # $missing") == Strings{"x", "1b", "two", "words"});
  CHECK(words(R"(print "# $a" 'it "is"' """both ' " """)") ==
        Strings{"print", "# $a", R"(it "is")", R"(both ' " )"});
  CHECK(words("${indirect} $((1)) $(123:%6.2f)") == Strings{"1", "1.5", "1.50"});
  CHECK(substituted_text("'$a'", substitutes) == "'1'");
  for (const char* bad : {"${loop}", "$(1", "${a", "a $", "'open", "'a'b", "$(1:%s)", "$(1:%d)"}) {
    CHECK_THROWS_AS(words(bad), Error);
  }
}

TEST_CASE("quoted words survive splitting") {
  std::mt19937 random(7);
  for (int trial = 0; trial < 2000; ++trial) {
    Strings words(1 + random() % 4);
    std::string line;
    for (std::string& word : words) {
      word = "w" + random_text(random, "a #$&'\t", 6);
      line += fmt::format("\"{}\" {}", word, random_text(random, " \t", 2));
    }
    REQUIRE(words_of(substituted(without_comment(line + "# it's \"over"), {})) == words);
  }
}

TEST_CASE("any line gives words or an error") {
  const Substitutes substitutes{[](const std::string& name) { return name == "a" ? "$b$b" : "'"; },
                                [](std::string_view /*formula*/) { return 1.0; }};
  std::mt19937 random(8);
  int refused = 0;
  for (int trial = 0; trial < 20'000; ++trial) {
    try {
      words_of(substituted(
          without_comment(with_plain_typography(random_text(random, "ab $${}()':%g\"#\xE2\x80\x9C\x93", 14))),
          substitutes));
    } catch (const Error&) {
      ++refused;
    }
  }
  CHECK((refused > 1000 && refused < 19'000));
}

TEST_CASE("a script joins continued lines and triple quotes") {
  Script script("in.x", [lines = Strings{"a &  ", "b", "", R"(print """)", "text", R"(""")",
                                         "end &"}]() mutable { return std::exchange(lines, {}); });
  std::vector<std::pair<std::int64_t, std::string>> commands;
  while (const auto command = script.next()) commands.emplace_back(command->line, command->text);
  CHECK(commands == decltype(commands){{1, "a b"}, {3, ""}, {4, "print \"\"\"\ntext\n\"\"\""}, {7, "end "}});
}

TEST_CASE("text files are read in any encoding and with any line ends") {
  using namespace std::string_literals;
  const Strings expected{"a", "", "é−"};
  CHECK(lines_of_file("a\n\né−\n") == expected);
  CHECK(lines_of_file("\xEF\xBB\xBF"
                      "a\r\n\r\né−") == expected);
  CHECK(lines_of_file("a\r\ré−\r") == expected);
  CHECK(lines_of_file("\xFF\xFE"
                      "a\0\n\0\n\0\xE9\0\x12\x22"s) == expected);
  CHECK(lines_of_file("\0a\0\n\0\n\0\xE9\x22\x12"s) == expected);
  CHECK_THROWS_AS(lines_of_file("ELF\0\0\1"s), Error);

  // Line ends that straddle the reader's blocks.
  for (const std::size_t length : {65534, 65535, 65536}) {
    CHECK(lines_of_file(std::string(length, 'x') + "\r\ny") == Strings{std::string(length, 'x'), "y"});
  }
}

TEST_CASE("typography is undone in code and kept in prose") {
  CHECK(with_plain_typography("print “a b” −2 –3\u00A0\uFB01x") == "print \"a b\" -2 -3 fix");
  CHECK(with_plain_typography("print \"it’s “so” – yes\"") == "print \"it’s “so” – yes\"");
  CHECK(with_plain_typography("print \x93"
                              "a\x94 \x96"
                              "1") == "print \"a\" -1");
}

TEST_CASE("numbers are read whole, or not at all") {
  CHECK(to_real("+1.5D2") == 150);
  CHECK(to_real("1e-999") == 0);
  for (const char* bad : {"", "1,5", "1.5x", "nan", "inf", "1e999", "+-1", "0x10", "1d", "e5"}) {
    CHECK_FALSE(to_real(bad));
  }
  CHECK(to_whole_number("1e6") == 1'000'000);
  for (const char* bad : {"1.5", "99999999999999999999"}) CHECK_FALSE(to_whole_number(bad));
}

TEST_CASE("formats print as C does, and unsafe ones are refused") {
  std::mt19937_64 random(9);
  for (const char* format : {"%g", "%.17g", "%.3g", "%-12.4e|", "%% %+08.2f", "%300.200f"}) {
    for (int trial = 0; trial < 200; ++trial) {
      const double value =
          std::ldexp(std::normal_distribution<>()(random), static_cast<int>(random() % 120) - 60);
      std::array<char, 512> expected{};
      std::snprintf(expected.data(), expected.size(), format, value);
      REQUIRE(PrintfFormat(format)(value) == expected.data());
    }
  }
  CHECK(PrintfFormat("%5ld")(42.0) == "   42");
  for (const char* bad : {"", "%s", "%n", "%g %g", "%*g", "%99999g", "%"}) {
    CHECK_THROWS_AS(PrintfFormat(bad), Error);
  }
}

TEST_CASE("one declaration yields parsing, messages and help") {
  const Syntax syntax("Tests.", {arg::real("damp").above(0), arg::integer("N").otherwise("7")},
                      {{"format float", {arg::word("text")}}, {"zero", {arg::yes_no().otherwise("no")}}});
  const Arguments arguments = syntax.parse("fix x", split("0.5 zero no format float %g zero on"));
  CHECK(arguments["damp"].real() == 0.5);
  CHECK(arguments["N"].integer() == 7);
  CHECK(arguments["zero"].yes());
  CHECK(arguments["format float"].word() == "%g");

  CHECK_THROWS_WITH(syntax.parse("fix x", split("0")), "fix x: damp must be a number > 0, not '0'");
  CHECK_THROWS_WITH(syntax.parse("fix x", split("1 2 zreo yes")),
                    "fix x has no keyword 'zreo' in mote; did you mean 'zero'?");
  CHECK_THROWS_WITH(syntax.parse("fix x", split("1 zero")),
                    "fix x: zero needs a value (yes or no); write 'zero yes|no'");
  CHECK(matches(syntax.help("fix x"), R"(fix x damp \[N\][^]*default 7[^]*zero yes\|no +default no)"));
}

}  // namespace
}  // namespace mote::test
