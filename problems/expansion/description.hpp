// Describes a solution of the `expansion` problem (the batteries added to a distribution network) for the `design`
// command and the report.
#pragma once

#include <span>

#include "gridfront/problems/expansion/kernel.hpp"

namespace gridfront::detail::problems::expansion {

/// Lists the size, depth of discharge and yearly cycles of each battery that is built, and splits the annual cost into
/// its parts. `portfolio` holds the solution's batteries, and `operations` their simulated operation in each scenario.
[[nodiscard]] Design portfolio_design(const DistributionSystem& system, const Portfolio& portfolio,
                                      std::span<const NetworkOperation> operations);

}  // namespace gridfront::detail::problems::expansion
