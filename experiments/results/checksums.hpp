#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace gridfront {

/// Lists the hash of each of the folder's tables, in a file that `xxhsum -c` can check too.
void write_checksums(const std::filesystem::path& folder);

/// A message for each table that is not as that list has it.
[[nodiscard]] std::vector<std::string> changed_tables(const std::filesystem::path& folder);

}  // namespace gridfront
