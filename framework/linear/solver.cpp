#include "gridfront/framework/linear/solver.hpp"

#include <algorithm>
#include <cmath>

#include "gridfront/framework/linear/ask.hpp"
#include "gridfront/framework/stop.hpp"

namespace gridfront {

bool has_passed(Deadline deadline) {
  return stop_requested() || std::chrono::steady_clock::now() >= deadline;
}

Answer ask(const Solver& solver, const Program& program, const SolveLimits& limits) {
  try {
    Answer answer = solver.solve(program, limits);
    const bool has_values = answer.status == Answer::Status::solved || !answer.values.empty();
    const auto is_finite = [](double value) { return std::isfinite(value); };
    if (has_values &&
        (answer.values.size() != program.columns.size() || !std::ranges::all_of(answer.values, is_finite))) {
      return {.error = "the solver did not give a number for each column"};
    }
    if (answer.status == Answer::Status::failed && answer.error.empty()) answer.error = "the solver gave no reason";
    return answer;
  } catch (const std::exception& error) {
    return {.error = error.what()};
  }
}

}  // namespace gridfront
