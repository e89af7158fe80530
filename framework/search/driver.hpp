// The search loop, which runs any algorithm on any problem.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "gridfront/framework/algorithm.hpp"
#include "gridfront/framework/pareto/archive.hpp"
#include "gridfront/framework/problem.hpp"

namespace gridfront::detail {

struct SearchSettings {
  std::uint64_t seed = 1;
  std::size_t evaluations = 20000;
  std::size_t archive_size = 300;
  double local_search_share = 0;    ///< The largest share of the budget that local search may use.
  std::size_t history_points = 20;  ///< How many snapshots of the front to take, evenly over the budget.
  std::size_t concurrent_runs = 1;  ///< How many runs share the threads. It affects only the speed.
};

/// The front after some number of evaluations, for convergence plots.
struct Snapshot {
  std::size_t evaluations = 0;
  std::vector<Costs> front;
};

/// The state of a run between two generations. Together with the algorithm's own state, it is all that is needed to
/// resume the run.
struct SearchState {
  std::size_t generations = 0;
  std::size_t evaluations = 0;
  std::size_t non_finite = 0;  ///< Evaluations that gave a NaN or an infinity.
  Archive archive;
  std::vector<Snapshot> history;
  std::size_t local_search_evaluations = 0;  ///< The part of `evaluations` that local search has used.
  Population awaiting_local_search = {};     ///< Solutions that are queued for local search.

  /// The feasible non-dominated solutions found so far.
  [[nodiscard]] Population front() const { return archive.feasible() ? archive.members() : Population(); }
};

/// Called after each generation; the search stops early if it returns false.
using SearchObserver = std::function<bool(const SearchState&)>;

/// The problem as an algorithm sees it. The variables of a LocalSearchRequest are fixed at 0.
[[nodiscard]] SearchSpace search_space(const Problem& problem);

/// Runs generations until the budget is spent. Each asks the algorithm for candidates, evaluates them in parallel
/// blocks, tells the algorithm the results and updates the archive. To resume a stopped run, pass its state and an
/// algorithm that has been restored to match.
[[nodiscard]] SearchState run_search(const Problem& problem, Algorithm& algorithm, const SearchSettings& settings,
                                     const SearchObserver& observer = {}, SearchState state = {});

}  // namespace gridfront::detail
