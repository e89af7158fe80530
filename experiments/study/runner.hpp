#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/experiments/study/case.hpp"
#include "gridfront/framework/search/driver.hpp"

namespace gridfront::detail::experiments {

/// One algorithm on one seed.
struct RunResult {
  std::size_t evaluations = 0;
  std::size_t non_finite = 0;
  double seconds = 0;
  std::vector<Costs> front = {};
  std::vector<Snapshot> history = {};
  std::string failure = {};  ///< Why there is no front; empty if there is one.
  bool has_crashed = false;  ///< The failure was an exception, so another try may do better.
  std::size_t local_search_evaluations = 0;
};

struct RunOutcome {
  RunResult result;
  Population solutions = {};  ///< Of the front.
};

/// A run between two generations.
struct Checkpoint {
  SearchState search;
  AlgorithmState algorithm;
  double seconds = 0;
};

struct RunControl {
  std::size_t concurrent_runs = 1;
  std::optional<Checkpoint> start = {};
  double checkpoint_s = infinity;  ///< Between two; longer where they would take over a twentieth of the time.
  std::function<void(const Checkpoint&)> save = {};
  /// Told of each generation's evaluations. If it returns false, the run is saved and stops.
  std::function<bool(std::size_t evaluations)> should_continue = {};
};

/// Explains a search that has evaluated candidates but found no feasible one.
[[nodiscard]] std::string why_no_front(const Problem& problem, const SearchState& state);

/// None if it was stopped. Any exception but a WriteError makes it a failed run.
[[nodiscard]] std::optional<RunOutcome> run_one(const Case& the_case, const Registry& registry,
                                                std::size_t algorithm_index, std::uint64_t seed,
                                                RunControl control = {});

}  // namespace gridfront::detail::experiments
