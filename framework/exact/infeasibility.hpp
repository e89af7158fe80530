// Tells the user why a problem's mixed-integer model has no feasible solution. The exact baseline (see baseline.hpp)
// calls this when a solver has found the model infeasible.
#pragma once

#include <string>

#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/framework/exact/stop_condition.hpp"
#include "gridfront/framework/linear/solver.hpp"

namespace gridfront::detail {

/// Returns a message that names the first limit that cannot be met, the stage (time step) and the shortfall. The method
/// is elastic programming: the bounds named by LinearModel::name_lower_limit() and name_upper_limit() may be violated
/// at a cost, and the total violation is minimised.
[[nodiscard]] std::string explain_infeasibility(const ExactModel& model, const Solver& solver,
                                                const StopCondition& stop);

}  // namespace gridfront::detail
