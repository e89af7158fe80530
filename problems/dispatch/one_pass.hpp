// Bounds for a dispatch problem with a single storage unit, computed without a solver.
#pragma once

#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/problems/dispatch/scenario_kernels.hpp"

namespace gridfront::detail::problems::dispatch {

/// Builds a convex relaxation: each step's cost, as a function of the change in the store's level, is replaced by its
/// lower convex hull, and start-up costs are left out. The model's `minimise` solves it by dynamic programming in one
/// pass over the steps (see SlopeMerge). `kernels` must outlive the model.
[[nodiscard]] ExactModel dispatch_in_one_pass(const ScenarioKernels& kernels, const std::vector<Goal>& goals);

}  // namespace gridfront::detail::problems::dispatch
