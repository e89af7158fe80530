// Bounds on the best objective values of a dispatch problem with a single storage unit, computed without a solver. They
// serve the exact baseline, against which the search algorithms are measured.
#pragma once

#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/problems/dispatch/scenario_kernels.hpp"

namespace gridfront::detail::problems::dispatch {

/// Builds a convex relaxation of each scenario in `kernels`, with `goals` as its objectives. Each step's cost, as a
/// function of the change in the store's level (its stored energy or water), is replaced by its lower convex hull, and
/// start-up costs are left out. Given a linear cost, the returned ExactModel::minimise finds the optimum by dynamic
/// programming in one pass over the steps (see SlopeMerge). `kernels` must outlive the model.
[[nodiscard]] ExactModel dispatch_in_one_pass(const ScenarioKernels& kernels, const std::vector<Goal>& goals);

}  // namespace gridfront::detail::problems::dispatch
