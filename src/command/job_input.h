#pragma once

#include <filesystem>

#include "command/options.h"
#include "core/disk.h"

namespace mote {

/// What a job was given: its deck, the decks that this reads, -var, and the folder to work in. A checkpoint
/// is only good for the same. The first rank alone keeps track.
class JobInput {
 public:
  JobInput(const Options& options, Words deck, const Disk& disk);

  [[nodiscard]] std::uint64_t fingerprint() const;

  /// For include and jump.
  void note_deck(const std::string& path, Words lines);

  /// Loading fails, and says what has changed, if the state is another job's.
  void keep(State& state);

 private:
  void require_same_decks() const;

  const Disk& disk_;
  std::string deck_name_;
  std::string folder_;  // as seen from the checkpoint's
  std::uint64_t deck_;
  std::vector<std::string> variables_;
  std::map<std::string, std::uint64_t> further_decks_;
  std::int64_t first_start_;  // in nanoseconds since 1970
};

}  // namespace mote
