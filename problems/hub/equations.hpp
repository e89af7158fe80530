// The energy hub problem as a mixed-integer linear program, which the exact baseline solves for a bound and a solution.
#pragma once

#include "gridfront/problems/hub/hub.hpp"

namespace gridfront::detail::problems::hub {

/// Builds the program. All units of one type share one set of variables, whose limits scale with the number of running
/// units. That loses nothing: operation is a convex problem, so it is optimal for identical units to share their output
/// equally. `problem` must outlive the result.
[[nodiscard]] ExactModel hub_equations(const Hub& problem);

}  // namespace gridfront::detail::problems::hub
