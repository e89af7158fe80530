#pragma once

#include <functional>
#include <string>
#include <vector>

#include "gridfront/experiments/study/study.hpp"
#include "gridfront/framework/search/driver.hpp"

namespace gridfront {

/// One algorithm on one seed.
struct RunResult {
  std::string algorithm;
  std::uint64_t seed = 0;
  std::size_t evaluations = 0;
  std::size_t non_finite = 0;
  double seconds = 0;
  std::vector<Costs> front = {};
  std::size_t compromise = 0;  ///< An index into `front`.
  std::vector<Snapshot> history = {};
  std::string failure = {};  ///< Why there is no front; empty if there is one.
};

/// Both are called from the threads that do the runs, so concurrently.
struct RunEvents {
  std::function<void(std::size_t evaluations)> on_generation = {};
  /// The only sight of the solutions' variables, which are then freed. If it throws, that run has failed.
  std::function<void(const RunResult&, const Population& front)> on_finish = {};
};

/// Every algorithm on every seed, in that order, spread over the threads. One run's failure stops no other.
[[nodiscard]] std::vector<RunResult> run_study(const Study& study, const RunEvents& events = {});

}  // namespace gridfront
