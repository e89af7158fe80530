#include "gridfront/framework/linear/checked_solve.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gridfront {
namespace {

/// The limits of the solve that this thread is in. Solvers written for release 1.0 learn of a stop only through
/// has_passed(), which gets nothing but the deadline.
thread_local const SolveLimits* limits_of_current_solve = nullptr;

class CurrentSolve {
 public:
  explicit CurrentSolve(const SolveLimits& limits) : outer_(std::exchange(limits_of_current_solve, &limits)) {}
  CurrentSolve(const CurrentSolve&) = delete;
  CurrentSolve& operator=(const CurrentSolve&) = delete;
  ~CurrentSolve() { limits_of_current_solve = outer_; }

 private:
  const SolveLimits* outer_;
};

}  // namespace

bool has_passed(Deadline deadline) {
  const bool is_stopped = limits_of_current_solve != nullptr && limits_of_current_solve->stop_token.stop_requested();
  return is_stopped || std::chrono::steady_clock::now() >= deadline;
}

SolveResult detail::checked_solve(const Solver& solver, const Program& program, const SolveLimits& limits) {
  const CurrentSolve current(limits);
  try {
    SolveResult result = solver.solve(program, limits);
    const bool has_values = result.status == SolveResult::Status::solved || !result.values.empty();
    const auto is_finite = [](double value) { return std::isfinite(value); };
    if (has_values &&
        (result.values.size() != program.columns.size() || !std::ranges::all_of(result.values, is_finite))) {
      return {.error = "the solver did not give a number for each column"};
    }
    if (result.status == SolveResult::Status::failed && result.error.empty())
      result.error = "the solver gave no reason";
    return result;
  } catch (const std::exception& error) {
    return {.error = error.what()};
  }
}

}  // namespace gridfront
