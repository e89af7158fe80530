#pragma once

#include <span>
#include <vector>

#include "gridfront/problems/hub/kernel.hpp"

namespace gridfront::detail::problems::hub {

/// `units` starts with those of each part. Both leave out the types that are not bought.
[[nodiscard]] Table hub_trace(const HubModel& hub, const HubDay& day, std::span<const double> units,
                              const HubOperation& operation);
[[nodiscard]] std::vector<PowerBalance> hub_balances(const HubModel& hub, const HubDay& day,
                                                     std::span<const double> units, const HubOperation& operation);

}  // namespace gridfront::detail::problems::hub
