#pragma once

#include <chrono>
#include <stop_token>

#include "gridfront/framework/linear/solver.hpp"

namespace gridfront::detail {

/// When work on a baseline must end: at its time limit, or as soon as the user asks it to stop.
struct Cutoff {
  Deadline deadline = Deadline::max();
  std::stop_token stop_token = {};

  [[nodiscard]] SolveLimits solve_limits() const { return {.deadline = deadline, .stop_token = stop_token}; }
  [[nodiscard]] bool is_reached() const { return solve_limits().should_stop(); }
};

}  // namespace gridfront::detail
