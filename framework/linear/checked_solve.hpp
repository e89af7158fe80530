// Guards calls to a linear or mixed-integer solver, which may come from a plugin.
#pragma once

#include "gridfront/framework/linear/solver.hpp"

namespace gridfront::detail {

/// Calls Solver::solve(). If the solver throws a std::exception, or gives a solution without a finite value for each
/// column, the result has the status `failed` and an error message.
[[nodiscard]] SolveResult checked_solve(const Solver& solver, const Program& program, const SolveLimits& limits);

}  // namespace gridfront::detail
