#pragma once

#include <functional>
#include <optional>
#include <tuple>

#include "comm/communicator.h"
#include "core/disk.h"
#include "core/portable.h"
#include "deck/arguments.h"

namespace mote {

/// Where a row stands in a file: by value, then by ID. The keys of different ranks must differ.
struct RowKey {
  double value = 0;
  AtomId id = 0;
  std::int64_t remainder = 0;  ///< what `value` lacks of an integer that is too large for it

  auto operator<=>(const RowKey& other) const {
    return std::tie(value, remainder, id) <=> std::tie(other.value, other.remainder, other.id);
  }
  bool operator==(const RowKey&) const = default;
};

/// A file that the first rank writes for all. Every rank makes the same calls, and all learn of a failure.
class RootFile {
 public:
  /// For `bytes`, see Disk::open().
  RootFile(const Communicator& comm, Disk& disk, const std::string& path,
           OutputFile::Mode mode = OutputFile::Mode::replace, std::optional<std::int64_t> bytes = {});

  /// The file that the keyword `file` or `append` names, if one does.
  static std::optional<RootFile> named_in(const Arguments& arguments, const Communicator& comm, Disk& disk,
                                          std::optional<std::int64_t> bytes = {});

  /// For a checkpoint. Loading opens the file again, and cuts it back to its length then, or to the mark.
  void keep(State& state);

  void write(std::string_view text) {
    if (file_) file_->write(text);
  }

  using RowFormatter = std::function<void(std::size_t row, std::string& out)>;

  /// Writes the rows of all ranks in the order of their keys, a batch at a time, so that the file is the same
  /// on any number of ranks and no rank holds all of it. With `numbered`, each row starts with its number.
  void write_rows(std::span<const RowKey> keys, const RowFormatter& format_row, bool numbered = false,
                  int rows_a_batch = 65536);

  void flush();

  /// For files that show only the latest result: what is written after mark() is dropped by return_to_mark().
  void mark();
  void return_to_mark();

  /// Replaces bytes that have been written, such as a count in a header.
  void overwrite(std::int64_t position, std::string_view bytes);

 private:
  const Communicator& comm_;
  Disk& disk_;
  std::optional<OutputFile> file_;
  std::optional<std::int64_t> mark_;
};

}  // namespace mote
