// The failures and caveats that are found while a study's results are analysed and reported. A case is one problem
// configuration of a study, a run is one algorithm with one seed on a case, and a baseline is the exact solver's result
// for a case. Each message names its run or baseline, and also its case if the study has several.
#pragma once

#include <exception>
#include <optional>
#include <span>
#include <string>
#include <string_view>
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

  /// Returns call(), which calls the problem's `method` for `subject`, a solution's id or a case's name. If that
  /// throws, adds an error that names both, and returns nothing. `call` must not read the result folder, as a damaged
  /// folder has to end the analysis.
  template <class Call>
  auto attempt(std::string_view subject, std::string_view method, const Call& call) -> std::optional<decltype(call())> {
    try {
      return call();
    } catch (const std::exception& error) {
      add_failed_call(subject, method, error);
      return std::nullopt;
    }
  }
  void add_failed_call(std::string_view subject, std::string_view method, const std::exception& error);
  /// Adds the first error of `parts`, and says how many more there are. One mistake often fails for many solutions.
  void add_first_error(std::span<const Warnings> parts);
};

}  // namespace gridfront::detail::experiments
