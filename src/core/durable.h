// Steps on files that a kill or a power cut cannot leave half done.
#pragma once

#include <filesystem>

namespace mote {

/// Waits until a file or folder is on disk. Returns 0 or an errno; what cannot be synced counts as done.
int sync_to_disk(const std::filesystem::path& path);

/// Renames, and waits until the new name is on disk. The target is at all times the old file or the new one.
void rename_durably(const std::filesystem::path& from, const std::filesystem::path& to);

/// The target appears whole or not at all.
void copy_durably(const std::filesystem::path& from, const std::filesystem::path& to);

/// The same by a hard link where there can be one, for a file that is never changed in place.
void link_durably(const std::filesystem::path& from, const std::filesystem::path& to);

/// The absolute path that a write to this one would reach, even through a link to a file that is not there
/// yet.
std::filesystem::path without_links(const std::filesystem::path& path);

/// Where a file is written before it takes its name.
std::filesystem::path partial_name(const std::filesystem::path& path);

}  // namespace mote
