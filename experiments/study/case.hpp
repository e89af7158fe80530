// A case is one configuration within a study: one combination of its swept values. This file declares the keys of a
// configuration, and builds a case from them.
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

/// An algorithm's checked options, and the name under which the results show it.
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
  std::vector<double> compromise_weights = {};  ///< For each objective, its weight in the fuzzy compromise.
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

/// The number of algorithms times the number of seeds, in a checked configuration.
[[nodiscard]] std::size_t run_count(const Config& config);

/// Checks a configuration, reads its data and builds its problem. Throws InputError on any mistake.
[[nodiscard]] Case make_case(const Config& unchecked, Inputs inputs, const Registry& registry);
/// An overload for callers that build many cases, and so keep the registry's study_option().
[[nodiscard]] Case make_case(const Config& unchecked, Inputs inputs, const Registry& registry, const Option& study);

/// The case's baseline settings, or the defaults if it has none. Throws InputError if the problem has no exact model.
[[nodiscard]] BaselinePlan baseline_or_default(const Case& the_case);

}  // namespace gridfront::detail::experiments
