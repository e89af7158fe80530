#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/experiments/study/baseline_plan.hpp"
#include "gridfront/framework/inputs.hpp"
#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::experiments {

/// An algorithm with its options, under the name that the results show.
struct AlgorithmConfig {
  std::string name;
  Config options;
};

/// One checked configuration with its problem built: all that a run needs.
struct Case {
  Config config;
  Inputs inputs;
  std::unique_ptr<Problem> problem = {};
  std::vector<AlgorithmConfig> algorithms = {};
  std::vector<std::uint64_t> seeds = {};
  std::size_t evaluations = 0;
  std::size_t archive_size = 0;
  std::vector<double> compromise_weights = {};  ///< One an objective.
  std::optional<BaselinePlan> baseline = {};
};

/// Far beyond any real budget, and small enough that counts of evaluations cannot overflow.
inline constexpr double max_evaluations_per_run = 1e12;

/// These declare the keys `plugins` and `problem`, one entry of `algorithms`, and a whole configuration.
[[nodiscard]] Option plugins_option();
[[nodiscard]] Option problem_option(const Registry& registry);
[[nodiscard]] Option algorithm_option(const Registry& registry);
[[nodiscard]] Option study_option(const Registry& registry);

/// Throws InputError if the algorithm's population would not fit in memory for this problem.
void require_population_fits(const Config& algorithm, const Problem& problem);

/// Of a checked configuration.
[[nodiscard]] std::size_t run_count(const Config& config);

/// Throws InputError on any mistake in the configuration or its data.
[[nodiscard]] Case make_case(const Config& unchecked, Inputs inputs, const Registry& registry);
/// The same, for a caller that keeps the registry's study_option().
[[nodiscard]] Case make_case(const Config& unchecked, Inputs inputs, const Registry& registry, const Option& study);

/// What `baseline` asks for, or else `baseline: {}` would. Throws InputError if the problem has no exact model.
[[nodiscard]] BaselinePlan baseline_or_default(const Case& the_case);

}  // namespace gridfront::detail::experiments
