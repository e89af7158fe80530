// The step-by-step output of one energy hub solution on `day`, one of the periods that represent the project's life.
// `operation` is the solution's simulation on that day. `units` holds the number bought of each type of equipment, and
// any further entries are ignored. Types of which none is bought are left out.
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
