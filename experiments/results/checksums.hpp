#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace gridfront::detail::experiments {

/// By a file's path within its result folder.
using Checksums = std::map<std::string, std::string>;

/// They are kept in a file that `xxhsum -c` can check too. None if it is missing.
[[nodiscard]] Checksums read_checksums(const std::filesystem::path& folder);
void write_checksums(const std::filesystem::path& folder, const Checksums& checksums);

/// Whether one of derived_files gets a checksum.
[[nodiscard]] bool is_table(std::string_view name);

/// A message for each table that is not as it was written.
[[nodiscard]] std::vector<std::string> changed_tables(const std::filesystem::path& folder, const Checksums& checksums);

}  // namespace gridfront::detail::experiments
