// Does one run of a study: one algorithm with one seed on one case (problem configuration), with checkpoints from which
// the run can resume. The caller, execution/work.cpp, stores the checkpoints and the result.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/experiments/study/case.hpp"
#include "gridfront/framework/search/driver.hpp"

namespace gridfront::detail::experiments {

/// What is stored of a run, apart from its solutions' variables.
struct RunResult {
  std::size_t evaluations = 0;
  std::size_t non_finite = 0;  ///< Evaluations that gave a NaN or an infinity.
  double seconds = 0;
  /// The objectives of the final non-dominated solutions, with the maximised ones negated.
  std::vector<Costs> front = {};
  std::vector<Snapshot> history = {};  ///< The front at intervals during the search, for convergence plots.
  std::string failure = {};            ///< Why there is no front. Empty if there is one.
  bool has_crashed = false;  ///< The failure was an exception, so the run is tried again when the study resumes.
  std::size_t local_search_evaluations = 0;  ///< The part of `evaluations` that local search used.
};

/// All that a run produces.
struct RunOutcome {
  RunResult result;
  Population solutions = {};  ///< The solutions of `result.front`, in the same order, with their variables.
};

/// All that is needed to resume a run, saved between two generations.
struct Checkpoint {
  SearchState search;        ///< The search loop's counters, archive and history.
  AlgorithmState algorithm;  ///< What Algorithm::save() returned.
  double seconds = 0;
};

/// How the caller steers a run.
struct RunControl {
  std::size_t concurrent_runs = 1;       ///< How many runs share the threads.
  std::optional<Checkpoint> start = {};  ///< Where to resume from.
  /// The time between two checkpoints. It is lengthened if saving would take more than a twentieth of the run's time.
  double checkpoint_s = infinity;
  /// Stores a checkpoint. If it is empty, no checkpoints are made.
  std::function<void(const Checkpoint&)> save = {};
  /// Called after each generation with the number of evaluations since the previous call. If it returns false, the run
  /// saves a checkpoint and stops.
  std::function<bool(std::size_t evaluations)> should_continue = {};
};

/// Returns the failure message for a search that has evaluated candidates but found no feasible one. It names a
/// constraint that the least infeasible candidate violates, or says that no evaluation was finite.
[[nodiscard]] std::string why_no_front(const Problem& problem, const SearchState& state);

/// Does one run of `the_case.algorithms[algorithm_index]`. Returns nothing if `control` stopped it early. A WriteError,
/// from saving a checkpoint, is passed on, and any other exception is recorded as the run's failure.
[[nodiscard]] std::optional<RunOutcome> run_one(const Case& the_case, const Registry& registry,
                                                std::size_t algorithm_index, std::uint64_t seed,
                                                RunControl control = {});

}  // namespace gridfront::detail::experiments
