// Re-evaluates stored solutions to break their objectives down by season and by scenario, and to test them out of
// sample, on "unseen" scenarios that the search did not use. A case's "compromise" is the one solution that fuzzy
// membership selects from the combined front of its runs.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/experiments/results/store.hpp"
#include "gridfront/framework/capabilities/breakdown.hpp"
#include "gridfront/framework/capabilities/checked.hpp"

namespace gridfront::detail::experiments {

/// The objectives of one solution in each season and each scenario.
struct Breakdown {
  std::string solution;  ///< The solution's id.
  std::string role;      ///< "compromise", or a label such as "best profit" for an exact optimum.
  std::vector<HasBreakdown::Item> seasons = {};
  std::vector<HasBreakdown::Item> searched = {};  ///< The scenarios that the search used.
  std::vector<HasBreakdown::Item> unseen = {};    ///< The out-of-sample scenarios.
};

/// Returns the variables of the solution `id`. Throws InputError, naming the file in `store`, if `all` lacks it.
[[nodiscard]] const std::vector<double>& variables_of(const VariablesById& all, const std::string& id,
                                                      const ResultStore& store);

/// Breaks down the solution whose id is `compromise`, unless that is empty, and then each objective's exact optimum in
/// `baseline`, unless that is null. Returns nothing if the problem lacks the HasBreakdown capability, or if the
/// compromise has neither seasons nor scenarios.
[[nodiscard]] std::vector<Breakdown> break_down(const ResultStore& store, const CasePlan& plan, const Problem& problem,
                                                const std::string& compromise, const Baseline* baseline);

/// The result of evaluating one solution on the unseen scenarios.
struct OutOfSampleResult {
  Costs costs;
  bool is_feasible = true;
};

/// Evaluates `count` solutions of a run's front, starting at index `first`, on the unseen scenarios. Returns nothing if
/// the problem has no such scenarios.
[[nodiscard]] std::vector<OutOfSampleResult> evaluate_out_of_sample(const ResultStore& store, const Problem& problem,
                                                                    const std::string& run, std::size_t first,
                                                                    std::size_t count);

}  // namespace gridfront::detail::experiments
