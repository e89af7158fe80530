#include "gridfront/experiments/results/checksums.hpp"

#include <fmt/core.h>

#include "gridfront/experiments/results/names.hpp"
#include "gridfront/framework/files.hpp"

namespace gridfront {
namespace {

/// Empty for a file that is not there, or is no table.
std::string checksum_line(const std::filesystem::path& folder, std::string_view name) {
  if (name == report_file || name == checksums_file || !std::filesystem::exists(folder / name)) return "";
  return fmt::format("{}  {}\n", file_hash(folder / name), name);
}

}  // namespace

void write_checksums(const std::filesystem::path& folder) {
  std::string lines;
  for (const std::string_view name : derived_files) lines += checksum_line(folder, name);
  write_file(folder / checksums_file, lines);
}

std::vector<std::string> changed_tables(const std::filesystem::path& folder) {
  const auto fault = [&](std::string_view name, std::string_view what) {
    return locate({(folder / name).string()}, fmt::format("{}; gridfront report makes the tables again", what));
  };
  if (!std::filesystem::exists(folder / checksums_file)) return {fault(checksums_file, "this is missing")};
  const std::string listed = read_file(folder / checksums_file, mebibyte);
  std::vector<std::string> faults;
  for (const std::string_view name : derived_files) {
    const std::string line = checksum_line(folder, name);
    if (line.empty() && listed.find(fmt::format("  {}\n", name)) != std::string::npos)
      faults.push_back(fault(name, "this is missing"));
    if (listed.find(line) == std::string::npos)
      faults.push_back(
          fault(name, fmt::format("this is not as {} has it, so one of them has changed", checksums_file)));
  }
  return faults;
}

}  // namespace gridfront
