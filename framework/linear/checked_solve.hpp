#pragma once

#include "gridfront/framework/linear/solver.hpp"

namespace gridfront::detail {

/// Solves, and turns an exception or a malformed answer into one that has failed.
[[nodiscard]] SolveResult checked_solve(const Solver& solver, const Program& program, const SolveLimits& limits);

}  // namespace gridfront::detail
