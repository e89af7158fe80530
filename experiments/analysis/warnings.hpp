// The failures and caveats that are found while a study's results are analysed and reported. A case is one problem
// configuration of a study, a run is one algorithm with one seed on a case, and a baseline is the exact solver's result
// for a case. Each message names its run or baseline, and also its case if the study has several.
#pragma once

#include <string>
#include <vector>

#include "gridfront/experiments/study/runner.hpp"
#include "gridfront/experiments/study/study.hpp"

namespace gridfront::detail::experiments {

/// Collects messages about a study's runs and exact solves (baselines), which the user sees beside the results.
struct Warnings {
  std::vector<std::string> errors;   ///< Failures, such as a run without a feasible solution.
  std::vector<std::string> notices;  ///< Caveats on results that are still valid, such as a solver's time-out.

  /// Adds a message if the exact solver ran out of time, failed, or found no feasible solution.
  void add_baseline(const Study& study, const CasePlan& plan, const Baseline& baseline);
  /// Adds a message if the run failed, met non-finite objectives, or beat the proven bound. `front_score` is the run's
  /// hypervolume divided by that of the bound, so a value clearly above 1 shows an error in the exact model. `run` is
  /// the run's index within the case `plan`.
  void add_run(const Study& study, const CasePlan& plan, std::size_t run, const RunResult& result,
               double front_score = 0);
};

}  // namespace gridfront::detail::experiments
