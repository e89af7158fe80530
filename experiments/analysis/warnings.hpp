#pragma once

#include <string>
#include <vector>

#include "gridfront/experiments/study/runner.hpp"
#include "gridfront/experiments/study/study.hpp"

namespace gridfront::detail::experiments {

/// For the user to see beside the results.
struct Warnings {
  std::vector<std::string> errors;
  std::vector<std::string> notices;

  void add_baseline(const Study& study, const CasePlan& plan, const Baseline& baseline);
  void add_run(const Study& study, const CasePlan& plan, std::size_t run, const RunResult& result,
               double front_score = 0);
};

}  // namespace gridfront::detail::experiments
