// One run of a study: one algorithm on one case with one seed, with checkpoints.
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
  std::vector<Costs> front = {};
  std::vector<Snapshot> history = {};
  std::string failure = {};  ///< Why there is no front. Empty if there is one.
  bool has_crashed = false;  ///< The failure was an exception, so the run is tried again when the study resumes.
  std::size_t local_search_evaluations = 0;
};

struct RunOutcome {
  RunResult result;
  Population solutions = {};  ///< The front's solutions, with their variables.
};

/// All that is needed to resume a run, saved between two generations.
struct Checkpoint {
  SearchState search;
  AlgorithmState algorithm;
  double seconds = 0;
};

/// How the caller steers a run.
struct RunControl {
  std::size_t concurrent_runs = 1;       ///< How many runs share the threads.
  std::optional<Checkpoint> start = {};  ///< Where to resume from.
  /// The time between two checkpoints. It is lengthened if saving would take more than a twentieth of the run's time.
  double checkpoint_s = infinity;
  std::function<void(const Checkpoint&)> save = {};
  /// Called after each generation with that generation's evaluations. If it returns false, the run saves a checkpoint
  /// and stops.
  std::function<bool(std::size_t evaluations)> should_continue = {};
};

/// Explains a search that has evaluated candidates but found no feasible one.
[[nodiscard]] std::string why_no_front(const Problem& problem, const SearchState& state);

/// Does one run. Returns nothing if it was stopped. A WriteError is passed on, and any other exception is recorded as
/// the run's failure.
[[nodiscard]] std::optional<RunOutcome> run_one(const Case& the_case, const Registry& registry,
                                                std::size_t algorithm_index, std::uint64_t seed,
                                                RunControl control = {});

}  // namespace gridfront::detail::experiments
