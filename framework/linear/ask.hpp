#pragma once

#include "gridfront/framework/linear/solver.hpp"

namespace gridfront {

/// Solves, and turns an exception or a malformed answer into one that has failed.
[[nodiscard]] Answer ask(const Solver& solver, const Program& program, const SolveLimits& limits);

}  // namespace gridfront
