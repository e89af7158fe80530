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
  double local_search_share = 0;    ///< Of the budget, at most, for a problem that is HasLocalSearch.
  std::size_t history_points = 20;  ///< Snapshots of the archive, spread evenly over the budget.
  std::size_t concurrent_runs = 1;  ///< Runs that share the threads. It sizes the blocks, and never changes a result.
};

struct Snapshot {
  std::size_t evaluations = 0;
  std::vector<Costs> front;
};

/// A run between two generations. With the algorithm's own state, it is all that the run needs to go on.
struct SearchState {
  std::size_t generations = 0;
  std::size_t evaluations = 0;
  std::size_t non_finite = 0;  ///< Evaluations that gave a NaN or an infinity.
  Archive archive;
  std::vector<Snapshot> history;
  std::size_t local_search_evaluations = 0;
  Population awaiting_local_search = {};

  /// The feasible non-dominated solutions so far.
  [[nodiscard]] Population front() const { return archive.feasible() ? archive.members() : Population(); }
};

/// Called after each generation; the search stops early if it returns false.
using SearchObserver = std::function<bool(const SearchState&)>;

/// The variables of a polish are held at 0.
[[nodiscard]] SearchSpace search_space(const Problem& problem);

/// The one search loop: asks for each batch, evaluates it in parallel blocks, tells the algorithm and keeps the
/// archive, until the budget is spent. To continue a stopped run, pass its state and an algorithm restored to match.
[[nodiscard]] SearchState run_search(const Problem& problem, Algorithm& algorithm, const SearchSettings& settings,
                                     const SearchObserver& observer = {}, SearchState state = {});

}  // namespace gridfront::detail
