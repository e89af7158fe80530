// The independent checker of the energy hub problem, which the `verify` command runs.
#pragma once

#include <span>

#include "gridfront/problems/hub/kernel.hpp"

namespace gridfront::detail::problems::hub {

/// Checks a solution against the electricity and heat balances and every equipment limit, and recomputes its objectives
/// in the order of hub_objectives(). `units` holds the number bought of each type of equipment; any further entries are
/// ignored. `operations` holds what the kernel (the search's fast simulation) recorded on each of HubModel::days, the
/// periods that represent the project's life. Only the power outputs and the numbers of running units are read from it.
/// The rest is recomputed by scalar code that is not shared with the kernel.
[[nodiscard]] Audit check_hub(const HubModel& hub, std::span<const double> units,
                              std::span<const HubOperation> operations);

}  // namespace gridfront::detail::problems::hub
