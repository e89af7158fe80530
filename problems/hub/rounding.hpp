#pragma once

#include <vector>

#include "gridfront/problems/hub/model.hpp"

namespace gridfront::detail::problems::hub {

/// Turns a solution of the equations, laid out as hourly genes, into genes that are feasible if it can. Where its units
/// are not whole, it tries them rounded each way under the plain rule, and designs nearby. It keeps the cheapest
/// that leaves at most `allowed_kwh` not served, or else the one that comes nearest.
[[nodiscard]] std::vector<double> round_hub(const HubModel& hub, std::vector<double> relaxed, double allowed_kwh);

}  // namespace gridfront::detail::problems::hub
