#pragma once

#include <vector>

#include "gridfront/framework/capabilities/simulation.hpp"
#include "gridfront/problems/repair/fleet.hpp"

namespace gridfront::detail::problems {

/// One store through the horizon, for one candidate.
struct StoreTrace {
  std::vector<double> requested_kw;
  std::vector<double> fitted_kw;  ///< After its own limits, before it yields to other stores.
  std::vector<double> power_kw;
  std::vector<double> level;  ///< At the end of each step.
};

struct Changes {
  std::size_t steps = 0;  ///< Steps in which any store's power changed.
  std::vector<SimulationResult::RepairChange> by_limit;
};

/// Puts each change that repair made down to the limits that forced it. Changes within rounding do not count.
[[nodiscard]] Changes explain_changes(const Fleet& fleet, const std::vector<StoreTrace>& traces);

}  // namespace gridfront::detail::problems
