// Summarises one solution of the energy hub problem for the report.
#pragma once

#include <span>

#include "gridfront/problems/hub/kernel.hpp"

namespace gridfront::detail::problems::hub {

/// Returns the equipment bought, the breakdown of the total cost, key figures and a plot of the operating points of the
/// combined heat and power units. `units` starts with the number of units of each type, and `operations` has one entry
/// for each of HubModel::days.
[[nodiscard]] Design hub_design(const HubModel& hub, std::span<const double> units,
                                std::span<const HubOperation> operations);

}  // namespace gridfront::detail::problems::hub
