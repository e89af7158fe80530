#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/experiments/study/baseline_plan.hpp"
#include "gridfront/framework/inputs.hpp"
#include "gridfront/framework/registry.hpp"

namespace gridfront {

/// An algorithm with its options, under the name that the results show.
struct Contender {
  std::string name;
  Config options;
};

/// A checked configuration with its problem built: everything that a study needs before its first run.
struct Study {
  Config config;
  Inputs inputs;
  Registry registry;  ///< With its plugins.
  std::unique_ptr<Problem> problem = {};
  std::string name = {};
  std::string case_name = "base";
  std::vector<Contender> contenders = {};
  std::vector<std::uint64_t> seeds = {};
  std::size_t evaluations = 0;
  std::size_t archive_size = 0;
  std::vector<double> compromise_weights = {};  ///< One an objective.
  std::optional<BaselinePlan> baseline = {};

  [[nodiscard]] std::size_t run_count() const { return contenders.size() * seeds.size(); }
};

/// All algorithms and problems that come with the program.
[[nodiscard]] Registry builtin_registry();

/// Declare `problem`, and a whole configuration.
[[nodiscard]] Option problem_option(const Registry& registry);
[[nodiscard]] Option study_option(const Registry& registry);

/// Throws InputError on any mistake in the configuration or its data.
[[nodiscard]] Study make_study(const Config& unchecked, Inputs inputs, const Registry& registry);

/// What `baseline: {}` would ask for. Throws InputError if the problem has no exact model.
[[nodiscard]] BaselinePlan default_baseline(const Study& study);

/// Reads the file, applies each "KEY=VALUE" in turn, loads the plugins that it lists, and makes the study.
[[nodiscard]] Study load_study(const std::filesystem::path& file, const std::vector<std::string>& overrides,
                               Registry registry);

}  // namespace gridfront
