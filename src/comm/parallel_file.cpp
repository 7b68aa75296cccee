#include "comm/parallel_file.h"

#include <mpi.h>

#include <array>
#include <cerrno>
#include <cstring>

#include "core/error.h"
#include "core/text.h"

namespace mote {
namespace {

/// MPI counts bytes in an int.
constexpr std::size_t largest_transfer = std::size_t{1} << 28U;

/// ROMIO takes what stands before a colon for the kind of file system.
std::string name_for_mpi(const std::string& path) {
#if defined(ROMIO_VERSION)
  if (path.find(':') != std::string::npos) return "ufs:" + path;
#endif
  return path;
}

}  // namespace

struct ParallelFile::Handle {
  MPI_File file = MPI_FILE_NULL;
};

// Each rank opens the file alone, since a collective call that fails on one rank may hang the others.
ParallelFile::ParallelFile(const std::string& path, Access access, std::string name)
    : handle_(std::make_unique<Handle>()), access_(access), name_(std::move(name)) {
  check(MPI_File_open(MPI_COMM_SELF, name_for_mpi(path).c_str(),
                      access == Access::read ? MPI_MODE_RDONLY : MPI_MODE_WRONLY, MPI_INFO_NULL,
                      &handle_->file));
}

ParallelFile::~ParallelFile() { MPI_File_close(&handle_->file); }

void ParallelFile::read_at(std::int64_t position, std::span<char> bytes) {
  while (!bytes.empty()) {
    MPI_Status status{};
    check(MPI_File_read_at(handle_->file, position, bytes.data(),
                           static_cast<int>(std::min(bytes.size(), largest_transfer)), MPI_BYTE, &status));
    int count = 0;
    MPI_Get_count(&status, MPI_BYTE, &count);
    if (count <= 0) fail("'{}' became shorter while it was read; wait until it is complete", name_);
    position += count;
    bytes = bytes.subspan(count);
  }
}

void ParallelFile::write_at(std::int64_t position, std::string_view bytes) {
  while (!bytes.empty()) {
    MPI_Status status{};
    check(MPI_File_write_at(handle_->file, position, bytes.data(),
                            static_cast<int>(std::min(bytes.size(), largest_transfer)), MPI_BYTE, &status));
    int count = 0;
    MPI_Get_count(&status, MPI_BYTE, &count);
    if (count <= 0) check(MPI_ERR_NO_SPACE);
    position += count;
    bytes.remove_prefix(count);
  }
}

void ParallelFile::sync() { check(MPI_File_sync(handle_->file)); }

void ParallelFile::check(int outcome) const {
  if (outcome == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  MPI_Error_string(outcome, text.data(), &length);
  // MPICH gives a stack of messages, which ends with the cause.
  std::string_view cause = trimmed(text.data());
  if (const std::size_t last = cause.rfind("): "); last != std::string_view::npos) {
    cause.remove_prefix(last + 3);
  }
  if (access_ == Access::read) {
    fail("cannot read '{}': {}; it must be on a disk that all ranks share", name_, cause);
  }
  fail("cannot write '{}': {}; check the free space and your quota, and that all ranks share the disk", name_,
       cause);
}

}  // namespace mote
