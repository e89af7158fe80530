// The dispatch problem as a mixed-integer linear programme, from which an exact solver proves bounds on the front.
#pragma once

#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/problems/dispatch/scenario_kernels.hpp"

namespace gridfront::detail::problems::dispatch {

/// Builds the model, with a stage for each time step. Its solutions convert to the hourly encoding, a power for each
/// unit and step. Each scenario is operated separately with perfect foresight, so the bounds hold for any policy.
/// `kernels` must outlive the model.
[[nodiscard]] ExactModel dispatch_equations(const ScenarioKernels& kernels, const std::vector<Goal>& goals);

}  // namespace gridfront::detail::problems::dispatch
