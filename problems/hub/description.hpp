// Summarises one solution of the energy hub problem for the report.
#pragma once

#include <span>

#include "gridfront/problems/hub/kernel.hpp"

namespace gridfront::detail::problems::hub {

/// Returns the equipment bought, the breakdown of the total cost, key figures and a plot of the operating points of the
/// combined heat and power units. `units` holds the number bought of each type of equipment; any further entries are
/// ignored. `operations` holds the simulated operation on each of HubModel::days, the periods that represent the
/// project's life.
[[nodiscard]] Design hub_design(const HubModel& hub, std::span<const double> units,
                                std::span<const HubOperation> operations);

}  // namespace gridfront::detail::problems::hub
