// The dispatch problem as a mixed-integer linear programme, from which an exact solver proves bounds on the front.
#pragma once

#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/problems/dispatch/scenario_kernels.hpp"

namespace gridfront::detail::problems::dispatch {

/// Builds the model from the plant of each scenario in `kernels`, with `goals` as its objectives. Each time step is a
/// stage, that is, a group of the model's variables and constraints. Its solutions convert to the hourly encoding, a
/// power for each unit and step. Each scenario is operated separately with perfect foresight, so the bounds hold for
/// any operating policy. `kernels` must outlive the model.
///
/// A constraint becomes a row where a valid one exists. Under CVaR that row limits the mean, which is never worse.
[[nodiscard]] ExactModel dispatch_equations(const ScenarioKernels& kernels, const std::vector<Goal>& goals,
                                            const Constraints& constraints);

}  // namespace gridfront::detail::problems::dispatch
