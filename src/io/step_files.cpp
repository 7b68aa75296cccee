#include "io/step_files.h"

#include <filesystem>
#include <set>

#include "core/error.h"
#include "core/text.h"

namespace mote {

std::vector<std::string> files_by_step(const std::string& pattern) {
  const std::filesystem::path path = pattern;
  const std::string name = path.filename();
  const std::size_t star = name.find('*');
  if (star == std::string::npos) return {pattern};
  const std::string before = name.substr(0, star);
  const std::string after = name.substr(star + 1);

  std::set<std::pair<std::int64_t, std::string>> found;
  std::error_code no_folder;
  for (const auto& entry :
       std::filesystem::directory_iterator(path.has_parent_path() ? path.parent_path() : ".", no_folder)) {
    const std::string candidate = entry.path().filename();
    if (candidate.size() < name.size() || !candidate.starts_with(before) || !candidate.ends_with(after)) {
      continue;
    }
    if (const auto step =
            to_integer(candidate.substr(star, candidate.size() - before.size() - after.size()))) {
      found.emplace(*step, candidate);
    }
  }
  if (found.empty()) fail("no file matches '{}' with a step in place of the *; check the name", pattern);
  std::vector<std::string> files;
  for (const auto& [step, file] : found) files.push_back(path.parent_path() / file);
  return files;
}

}  // namespace mote
