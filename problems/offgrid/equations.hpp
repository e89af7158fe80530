#pragma once

#include "gridfront/problems/offgrid/offgrid.hpp"

namespace gridfront::detail::problems::offgrid {

/// Sizes and starts are chosen as in the problem, but the battery and the generators may run in any way. So the bound
/// holds for any rule of operation. The problem must outlive the result.
[[nodiscard]] ExactModel site_equations(const Offgrid& problem);

}  // namespace gridfront::detail::problems::offgrid
