#include "core/durable.h"

#include <fcntl.h>
#include <unistd.h>

#include <cstring>

#include "core/error.h"

namespace mote {
namespace {

namespace fs = std::filesystem;

void require_written(const fs::path& path, int problem) {
  if (problem == 0) return;
  std::error_code ignored;
  fs::remove(partial_name(path), ignored);
  fail("cannot write '{}': {}; check the free space, your quota and the folder's permissions", path.string(),
       std::strerror(problem));
}

}  // namespace

int sync_to_disk(const fs::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_NONBLOCK);
  if (descriptor < 0) return 0;
  const int problem = fsync(descriptor) == 0 || errno == EINVAL || errno == EROFS ? 0 : errno;
  close(descriptor);
  return problem;
}

fs::path without_links(const fs::path& path) {
  constexpr int most_links = 40;
  std::error_code unreadable;
  fs::path target = fs::absolute(path);
  for (int link = 0; link < most_links && fs::is_symlink(target, unreadable); ++link) {
    target = target.parent_path() / fs::read_symlink(target, unreadable);
  }
  const fs::path plain = fs::weakly_canonical(target, unreadable);
  return unreadable ? target : plain;
}

fs::path partial_name(const fs::path& path) { return path.string() + ".partial"; }

void rename_durably(const fs::path& from, const fs::path& to) {
  std::error_code problem;
  fs::rename(from, to, problem);
  require_written(to, problem.value());
  require_written(to, sync_to_disk(fs::absolute(to).parent_path()));
}

void copy_durably(const fs::path& from, const fs::path& to) {
  std::error_code problem;
  fs::remove(partial_name(to), problem);
  fs::copy_file(from, partial_name(to), problem);
  require_written(to, problem ? problem.value() : sync_to_disk(partial_name(to)));
  rename_durably(partial_name(to), to);
}

void link_durably(const fs::path& from, const fs::path& to) {
  std::error_code problem;
  fs::remove(partial_name(to), problem);
  fs::create_hard_link(from, partial_name(to), problem);
  if (problem) return copy_durably(from, to);
  rename_durably(partial_name(to), to);
  // Renaming one link of a file onto another leaves both.
  fs::remove(partial_name(to), problem);
}

}  // namespace mote
