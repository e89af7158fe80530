// Reads, writes and checks a result folder's checksums.txt, which reveals accidental changes to its tables. The file
// has the format that `xxhsum -c` checks.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "gridfront/experiments/study/study.hpp"

namespace gridfront::detail::experiments {

/// Maps a file's path within the result folder to the hash of its content.
using Checksums = std::map<std::string, std::string>;

/// Returns an empty map if the folder has no checksums.txt.
[[nodiscard]] Checksums read_checksums(const std::filesystem::path& folder);
void write_checksums(const std::filesystem::path& folder, const Checksums& checksums);

/// Whether a file from `derived_files` (names.hpp), which are those computed from the stored runs, gets a checksum. All
/// do except the report and checksums.txt itself.
[[nodiscard]] bool is_table(std::string_view name);

/// Returns an error message for each table that is missing or does not match its checksum.
[[nodiscard]] std::vector<std::string> changed_tables(const std::filesystem::path& folder, const Study& study,
                                                      const Checksums& checksums);

}  // namespace gridfront::detail::experiments
