// The exact model of the `offgrid` sizing problem: a mixed-integer linear program (MILP) whose optimum is a bound
// against which the search algorithms are measured.
#pragma once

#include "gridfront/problems/offgrid/offgrid.hpp"

namespace gridfront::detail::problems::offgrid {

/// Builds the model. It chooses sizes and appliance starts as the search does, but dispatches the battery and the
/// generators freely, with perfect foresight, so its bound holds for any dispatch rule. For long horizons the integer
/// variables are relaxed. `problem` must outlive the result.
[[nodiscard]] ExactModel site_equations(const Offgrid& problem);

}  // namespace gridfront::detail::problems::offgrid
