#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/experiments/results/store.hpp"
#include "gridfront/framework/capabilities/breakdown.hpp"
#include "gridfront/framework/capabilities/checked.hpp"

namespace gridfront::detail::experiments {

/// One solution's objectives in parts.
struct Breakdown {
  std::string solution;
  std::string role;  ///< "compromise", or "best profit" for an exact optimum.
  std::vector<HasBreakdown::Item> seasons = {};
  std::vector<HasBreakdown::Item> searched = {};  ///< By scenario.
  std::vector<HasBreakdown::Item> unseen = {};
};

/// Throws InputError, naming the store's file, if the solution is not among them.
[[nodiscard]] const std::vector<double>& variables_of(const VariablesById& all, const std::string& id,
                                                      const ResultStore& store);

/// For the compromise, if `compromise` names one, and then each objective's exact optimum. None unless it is
/// HasBreakdown.
[[nodiscard]] std::vector<Breakdown> break_down(const ResultStore& store, const CasePlan& plan, const Problem& problem,
                                                const std::string& compromise, const Baseline* baseline);

/// A solution on the unseen scenarios.
struct Retrial {
  Costs costs;
  bool is_feasible = true;
};

/// For that many solutions of a run's front, from index `first`; none without unseen scenarios.
[[nodiscard]] std::vector<Retrial> retry_on_unseen(const ResultStore& store, const Problem& problem,
                                                   const std::string& run, std::size_t first, std::size_t solutions);

}  // namespace gridfront::detail::experiments
