#pragma once

#include <span>

#include "gridfront/problems/hub/kernel.hpp"

namespace gridfront::detail::problems::hub {

/// Tests the operation on each day against both balances and every limit, and scores it in the order of
/// hub_objectives(). It takes only the outputs and the units that run on trust, and shares no code with the kernel.
[[nodiscard]] Audit check_hub(const HubModel& hub, std::span<const double> units,
                              std::span<const HubOperation> operations);

}  // namespace gridfront::detail::problems::hub
