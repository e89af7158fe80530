#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>

#include "gridfront/experiments/study/assessment.hpp"

namespace gridfront {

/// Rises whenever a reader of the last version could misread a result folder.
inline constexpr int result_format_version = 1;

[[nodiscard]] std::string_view program_version();

/// By dotted key, the hash of the file in the inputs folder that holds each frozen array.
using FrozenHashes = std::map<std::string, std::string>;

/// What a reader needs of manifest.json.
struct Manifest {
  Config configuration;
  FrozenHashes frozen;
  std::string fingerprint;
  std::string case_name;
  std::vector<std::string> runs;  ///< Their ids; none in a folder that has only a baseline.
};

/// Equal for two studies exactly if their resolved configurations and their data are, but for `baseline`, which changes
/// no run.
[[nodiscard]] std::string fingerprint(const Study& study, const FrozenHashes& frozen);

/// Without a yardstick until the runs are done.
[[nodiscard]] std::string manifest_text(const Study& study, const FrozenHashes& frozen, bool has_runs,
                                        const Yardstick* yardstick);

/// Throws InputError if the file is not a manifest, or is of a newer format.
[[nodiscard]] Manifest read_manifest(const std::filesystem::path& file);

}  // namespace gridfront
