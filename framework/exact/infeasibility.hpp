#pragma once

#include <string>

#include "gridfront/framework/exact/cutoff.hpp"
#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/framework/linear/solver.hpp"

namespace gridfront::detail {

/// For equations without a solution: which of their named limits gives way first, where and by how much, in the
/// solution that passes them least.
[[nodiscard]] std::string explain_infeasibility(const ExactModel& model, const Solver& solver, const Cutoff& cutoff);

}  // namespace gridfront::detail
