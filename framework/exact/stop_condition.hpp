#pragma once

#include <chrono>
#include <stop_token>

#include "gridfront/framework/linear/solver.hpp"

namespace gridfront::detail {

/// When work on the exact baseline (see baseline.hpp) must end: at its time limit, or as soon as the user asks to stop.
struct StopCondition {
  Deadline deadline = Deadline::max();
  std::stop_token stop_token = {};

  /// The same condition in the form that a Solver takes, with no limit on branch-and-bound nodes.
  [[nodiscard]] SolveLimits solve_limits() const { return {.deadline = deadline, .stop_token = stop_token}; }
  [[nodiscard]] bool is_reached() const { return solve_limits().should_stop(); }
};

}  // namespace gridfront::detail
