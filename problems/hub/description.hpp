#pragma once

#include <span>

#include "gridfront/problems/hub/kernel.hpp"

namespace gridfront::detail::problems::hub {

/// From the units of each part, and their operation on each day.
[[nodiscard]] Design hub_design(const HubModel& hub, std::span<const double> units,
                                std::span<const HubOperation> operations);

}  // namespace gridfront::detail::problems::hub
