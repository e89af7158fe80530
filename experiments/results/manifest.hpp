#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "gridfront/experiments/study/study.hpp"

namespace gridfront::detail::experiments {

/// Rises whenever a reader of the last version could misread a result folder.
inline constexpr int result_format_version = 1;

[[nodiscard]] std::string_view program_version();

/// This machine, as JSON text. Results get published, so it names no host and no user.
[[nodiscard]] std::string machine_json();

/// The content of manifest.json.
struct Manifest {
  Study study;
  std::string version = std::string(program_version());
  std::set<std::string> earlier_versions = {};  ///< Of the program, if others have worked on the folder.
  std::string machine = {};
  std::map<std::string, std::string> input_hashes = {};  ///< By the path as it was written.
  std::vector<std::string> notices = {};
  std::string first_config = {};  ///< As config_to_json() gives it.
  /// By file name, as they were when the first work was done with them.
  std::map<std::string, std::string> plugin_hashes = {};

  /// The plugins that have other bytes in `now`.
  [[nodiscard]] std::vector<std::string> plugins_changed_in(const Manifest& now) const;
  /// Equal for two studies exactly if their cases, configurations and data are.
  [[nodiscard]] std::string fingerprint() const;
  [[nodiscard]] std::string text() const;
};

/// Throws InputError if the folder has no manifest, or one that is damaged or of a newer format.
[[nodiscard]] Manifest read_manifest(const std::filesystem::path& folder);

}  // namespace gridfront::detail::experiments
