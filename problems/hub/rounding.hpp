#pragma once

#include <vector>

#include "gridfront/problems/hub/model.hpp"

namespace gridfront {

/// Turns a solution of the equations, laid out as hourly genes, into genes that are feasible if it can. Where its units
/// are not whole, it tries them rounded each way under the plain rule, and keeps the cheapest; if only the cost counts,
/// it also tries designs nearby.
[[nodiscard]] std::vector<double> round_hub(const HubModel& hub, std::vector<double> relaxed, bool only_cost_counts);

}  // namespace gridfront
