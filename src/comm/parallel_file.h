#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>

namespace mote {

/// One rank's access, through MPI-IO, to a file that all ranks read or write at places of their own.
/// Nothing here waits for another rank, so use it inside Communicator::together.
class ParallelFile {
 public:
  enum class Access { read, write };

  /// The file must exist. `name` stands for it in messages.
  ParallelFile(const std::string& path, Access access, std::string name);
  ~ParallelFile();
  ParallelFile(const ParallelFile&) = delete;
  ParallelFile& operator=(const ParallelFile&) = delete;

  void read_at(std::int64_t position, std::span<char> bytes);
  void write_at(std::int64_t position, std::string_view bytes);

  /// Waits until what this rank has written is on disk.
  void sync();

 private:
  struct Handle;
  void check(int outcome) const;

  std::unique_ptr<Handle> handle_;
  Access access_;
  std::string name_;
};

}  // namespace mote
