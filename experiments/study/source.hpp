// A study as the user gives it: its configuration, overrides and plugins, from which its cases are built.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "gridfront/experiments/study/case.hpp"
#include "gridfront/experiments/study/sweep.hpp"

namespace gridfront::detail::experiments {

/// A series that the caller holds in memory, written as a data file.
struct SeriesInMemory {
  std::string key;   ///< Where it goes in the configuration, such as "problem.load".
  std::string yaml;  ///< The keys with which to read the file. The value of `file` is filled in later.
  InputFile file;
};

/// A study's configuration as it was parsed, before any override.
struct StudyConfig {
  Config root;
  std::filesystem::path folder;  ///< Where its relative paths start.
  std::string default_name;
  std::vector<std::string> notices = {};
  std::vector<SeriesInMemory> series = {};
};

/// Throws InputError if the file cannot be read or is not valid YAML.
[[nodiscard]] StudyConfig read_study(const std::filesystem::path& file);

/// A study's configuration with its overrides applied. It builds one case at a time, as there may be thousands.
class StudySource {
 public:
  /// Puts the series in place, applies each "KEY=VALUE" in turn, and loads the listed plugins. Throws InputError.
  StudySource(StudyConfig config, const std::vector<std::string>& overrides, Registry registry);
  StudySource(const std::filesystem::path& file, const std::vector<std::string>& overrides, Registry registry)
      : StudySource(read_study(file), overrides, std::move(registry)) {}

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const Sweep& sweep() const { return sweep_; }
  /// Notices about the configuration file itself, such as its encoding.
  [[nodiscard]] const std::vector<std::string>& notices() const { return notices_; }
  /// The registry, with the plugins that the study lists.
  [[nodiscard]] const Registry& registry() const { return registry_; }

  /// Throws InputError if any case has a wrong key or value, or if there are too many runs. It reads no data files, and
  /// so is quick.
  void check_keys() const;
  [[nodiscard]] Config checked_config(std::size_t index) const;
  /// Builds one case of the sweep. If there are several, an InputError names the case.
  [[nodiscard]] Case build(std::size_t index) const;
  /// Builds the configuration as if it had no `sweep` and no `cases`.
  [[nodiscard]] Case build_unswept() const { return make_case(root_, inputs(), registry_, option_); }
  /// Makes the cases that are built from now on keep their Inputs::diagnostic_tables().
  void keep_diagnostic_tables() { keeps_diagnostic_tables_ = true; }

 private:
  template <class Make>
  auto in_case(std::size_t index, const Make& make) const;

  [[nodiscard]] Inputs inputs() const;

  std::vector<std::string> notices_;
  bool keeps_diagnostic_tables_ = false;
  std::filesystem::path folder_;
  std::vector<SeriesInMemory> series_;
  Config root_;
  Sweep sweep_;
  Registry registry_;
  Option option_;
  std::string name_;
};

}  // namespace gridfront::detail::experiments
