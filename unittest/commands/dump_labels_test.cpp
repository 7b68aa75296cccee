// Type labels in dumps.
#include "support/harness.h"

namespace mote::test {
namespace {

TEST_CASE("dumps give the labels of types") {
  const Workspace space;
  const std::string unlabelled =
      "region box block 0 4 0 5 0 8\ncreate_box 2 box\nmass * 2\ncreate_atoms 2 single 3 1 1\ncreate_atoms 1 "
      "single 1 1 1\n";
  const std::string labelled = unlabelled + "labelmap atom 2 Ox\n";
  const auto rows_of = [&](const std::string& dump) {
    space.run(labelled + "write_dump all " + dump, 2);
    return space.read("a.txt");
  };
  CHECK(rows_of("custom a.txt typelabel element modify element A B")
            .ends_with("typelabel element\nOx B\n1 A\n"));
  CHECK(rows_of("xyz a.txt modify element A B types labels").ends_with("\nOx 3 1 1\n1 1 1 1\n"));
  CHECK(rows_of("xyz a.txt modify types labels element A B").ends_with("\nB 3 1 1\nA 1 1 1\n"));
  CHECK(rows_of("xyz a.txt modify element A B types numeric").ends_with("\n2 3 1 1\n1 1 1 1\n"));
  CHECK(rows_of("extxyz a.txt modify vel no forces no").ends_with("\nOx 3 1 1\n1 1 1 1\n"));
  CHECK(matches(space.attempt(unlabelled + "dump a all custom 9 a.txt typelabel\nrun 0", 2).output,
                "ERROR.*there are none; add 'labelmap"));
  CHECK(matches(space.attempt(labelled + "write_dump all atom a.txt modify types labels").output,
                "ERROR.*the column typelabel"));
}

}  // namespace
}  // namespace mote::test
