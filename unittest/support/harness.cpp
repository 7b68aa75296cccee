#include "support/harness.h"

#include <sys/wait.h>

#include <cstdlib>
#include <fstream>
#include <regex>
#include <sstream>

namespace mote::test {

namespace fs = std::filesystem;

fs::path source_folder() { return MOTE_SOURCE_DIR; }
std::string example_plugin() { return MOTE_EXAMPLE_PLUGIN; }

std::string read_file(const fs::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) FAIL("cannot read " << path);
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

Numbers numbers_in(const std::string& text) {
  Numbers rows;
  std::istringstream lines(text);
  for (std::string line; getline(lines, line);) {
    std::istringstream words(line);
    std::vector<double> row;
    for (double value = 0; words >> value;) row.push_back(value);
    if (words.eof() && !row.empty()) rows.push_back(row);
  }
  return rows;
}

bool matches(const std::string& text, const std::string& pattern) {
  return std::regex_search(text, std::regex(pattern, std::regex::icase));
}

double Outcome::result(const std::string& name) const {
  const std::string label = "\nRESULT " + name + " ";
  const std::size_t at = output.rfind(label);
  if (at == std::string::npos) FAIL("no result " << name << " in:\n" << output);
  return std::stod(output.substr(at + label.size()));
}

Numbers Outcome::thermo() const {
  Numbers rows;
  for (std::size_t at = output.find("Mbytes\n"); at != std::string::npos;
       at = output.find("Mbytes\n", at + 1)) {
    for (const auto& row : numbers_in(output.substr(at, output.find("Loop time", at) - at))) {
      rows.push_back(row);
    }
  }
  return rows;
}

Workspace::Workspace() {
  std::string name = fs::temp_directory_path() / "mote-test-XXXXXX";
  if (!mkdtemp(name.data())) FAIL("cannot create " << name);
  folder_ = name;
  fs::copy(source_folder() / "unittest/decks/data", folder_);
}

Workspace::~Workspace() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

void Workspace::write(const std::string& name, const std::string& text) const {
  std::ofstream(path(name), std::ios::binary) << text;
}

Outcome Workspace::launch(const std::string& flags, int ranks) const {
  return launch_until(300, flags, ranks);
}

Outcome Workspace::launch_until(double seconds, const std::string& flags, int ranks) const {
  const std::string launcher = ranks > 1 ? fmt::format("'{}' -n {}", MOTE_MPIEXEC, ranks) : "";
  return shell(fmt::format("timeout --foreground --preserve-status -s KILL {} {} \"$MOTE\" {}", seconds,
                           launcher, flags));
}

Outcome Workspace::shell(const std::string& command) const {
  // Open MPI needs leave to run as root, and on more ranks than cores. A third of a short test is the search
  // for network cards, which ranks on one machine do not need. MPI libraries leak.
  constexpr std::string_view environment =
      "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 "
      "OMP_WAIT_POLICY=passive HWLOC_COMPONENTS=-linuxio,-pci UCX_TLS=self,sm ASAN_OPTIONS=detect_leaks=0";
  const std::string line =
      fmt::format("cd '{}' && export {} MOTE='{}' && {{ {}\n}} </dev/null >output.txt 2>&1", folder_.string(),
                  environment, MOTE_EXECUTABLE, command);
  const int status = std::system(line.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read("output.txt")};
}

Outcome Workspace::launch_in_terminal(const std::string& flags) const {
  const std::string command =
      fmt::format(R"(cd '{}' && </dev/null >output.txt TERM=xterm script -qec "'{}' {}" /dev/null)",
                  folder_.string(), MOTE_EXECUTABLE, flags);
  return {std::system(command.c_str()), read("output.txt")};
}

Outcome Workspace::attempt(const std::string& deck, int ranks, const std::string& flags) const {
  write("in.deck", deck);
  return launch("-in in.deck " + flags, ranks);
}

Outcome Workspace::run(const std::string& deck, int ranks, const std::string& flags) const {
  Outcome outcome = attempt(deck, ranks, flags);
  if (outcome.status != 0) {
    FAIL("status " << outcome.status << " on " << ranks << " rank(s):\n" << deck << "\n" << outcome.output);
  }
  return outcome;
}

Numbers Workspace::atoms_after(const std::string& deck, const std::string& columns, int ranks,
                               const std::string& flags) const {
  run(fmt::format("{}\nwrite_dump all custom atoms.dump {} modify format float %.17g header no\n", deck,
                  columns),
      ranks, flags);
  return numbers_in(read("atoms.dump"));
}

std::string results_of(const std::map<std::string, std::string>& formulas) {
  std::string lines;
  for (const auto& [name, formula] : formulas)
    lines += fmt::format("\nprint \"RESULT {} $({})\"", name, formula);
  return lines + '\n';
}

double value_after(const std::string& deck, const std::string& formula, int ranks) {
  return run_deck(fmt::format("{}\nprint \"RESULT value $({})\"\n", deck, formula), ranks).result("value");
}

}  // namespace mote::test
