// Turns the recorded operation of one `expansion` solution (a portfolio of batteries in a distribution network) in one
// scenario into time series for output. Batteries that are not built are left out.
#pragma once

#include "gridfront/problems/expansion/kernel.hpp"

namespace gridfront::detail::problems::expansion {

/// The table that the `schedule` command prints, with one row for each hour.
[[nodiscard]] Table network_trace(const DistributionSystem& system, const NetworkScenario& scenario,
                                  const Portfolio& portfolio, const NetworkOperation& operation);
/// The power flows that add up to the total load, and the batteries' states of charge, for plots.
[[nodiscard]] PowerBalance network_balance(const DistributionSystem& system, const NetworkScenario& scenario,
                                           const Portfolio& portfolio, const NetworkOperation& operation);

}  // namespace gridfront::detail::problems::expansion
