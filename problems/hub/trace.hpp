// The step-by-step output of one energy hub solution on one representative day. In both functions, `units` starts with
// the number of units of each type, and types of which none is bought are left out.
#pragma once

#include <span>
#include <vector>

#include "gridfront/problems/hub/kernel.hpp"

namespace gridfront::detail::problems::hub {

/// The table that the `schedule` command prints, with one row per time step.
[[nodiscard]] Table hub_trace(const HubModel& hub, const HubDay& day, std::span<const double> units,
                              const HubOperation& operation);
/// The flows of electricity and the flows of heat, for the report's figures.
[[nodiscard]] std::vector<PowerBalance> hub_balances(const HubModel& hub, const HubDay& day,
                                                     std::span<const double> units, const HubOperation& operation);

}  // namespace gridfront::detail::problems::hub
