// The search loop, which runs any algorithm on any problem. A run is one such search from one seed, and its budget is
// the number of evaluations that it may use. Its front is the feasible non-dominated solutions that it has found. If
// the problem offers local search, the last part of the budget may go to improving that front; see LocalSearchStage.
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
  std::size_t evaluations = 20000;  ///< The budget.
  std::size_t archive_size = 300;   ///< The most non-dominated solutions to keep.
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
  Archive archive;             ///< The non-dominated solutions, or the least infeasible one if none is feasible.
  std::vector<Snapshot> history;
  std::size_t local_search_evaluations = 0;  ///< The part of `evaluations` that local search has used.
  Population awaiting_local_search = {};     ///< Solutions that are queued for local search.

  /// The feasible non-dominated solutions found so far.
  [[nodiscard]] Population front() const { return archive.feasible() ? archive.members() : Population(); }
};

/// Called after each generation; the search stops early if it returns false.
using SearchObserver = std::function<bool(const SearchState&)>;

/// The problem as an algorithm sees it. A problem with local search has extra variables that request it (see
/// LocalSearchRequest). Those are fixed at 0 here, so an algorithm's candidates never request it. A variable with a
/// log scale (see log_scales.hpp) is continuous here, and an algorithm and its saved state hold its coordinate.
[[nodiscard]] SearchSpace search_space(const Problem& problem);

/// Runs generations until the budget is spent. Each asks the algorithm for candidates, evaluates them in parallel
/// blocks, tells the algorithm the results and updates the archive. To resume a stopped run, pass its state and an
/// algorithm that has been restored to match.
[[nodiscard]] SearchState run_search(const Problem& problem, Algorithm& algorithm, const SearchSettings& settings,
                                     const SearchObserver& observer = {}, SearchState state = {});

}  // namespace gridfront::detail
