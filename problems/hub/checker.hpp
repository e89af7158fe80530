// The independent checker of the energy hub problem, which the `verify` command runs.
#pragma once

#include <span>

#include "gridfront/problems/hub/kernel.hpp"

namespace gridfront::detail::problems::hub {

/// Checks a solution against the electricity and heat balances and every equipment limit, and recomputes its objectives
/// in the order of hub_objectives(). `units` starts with the number of units of each type, and `operations` has one
/// entry for each of HubModel::days. Only the power outputs and the numbers of running units are read from
/// `operations`. The rest is recomputed by scalar code that is not shared with the kernel.
[[nodiscard]] Audit check_hub(const HubModel& hub, std::span<const double> units,
                              std::span<const HubOperation> operations);

}  // namespace gridfront::detail::problems::hub
