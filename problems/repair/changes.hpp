// Explains what repair did to a schedule, for the `simulate` command. Repair turns the powers requested of storage
// units into feasible ones; this file attributes each difference to the limit that forced it.
#pragma once

#include <vector>

#include "gridfront/framework/capabilities/simulation.hpp"
#include "gridfront/problems/repair/fleet.hpp"

namespace gridfront::detail::problems {

/// One store's values in each time step, for one candidate solution. Powers are positive when charging.
struct StoreTrace {
  std::vector<double> requested_kw;  ///< Before repair.
  /// After the store's own limits, but before the bus limits that all stores share.
  std::vector<double> fitted_kw;
  std::vector<double> power_kw;  ///< After repair.
  std::vector<double> level;     ///< The stored energy or water at the end of each step.
};

/// What repair changed in one schedule.
struct Changes {
  std::size_t steps = 0;  ///< The number of steps in which any store's power changed.
  /// An entry for each store and limit that caused a change.
  std::vector<SimulationResult::RepairChange> by_limit;
};

/// Compares the requested with the repaired powers. `traces` has an entry for each store (storage unit) of `fleet`.
/// Changes within rounding error are ignored.
[[nodiscard]] Changes explain_changes(const Fleet& fleet, const std::vector<StoreTrace>& traces);

}  // namespace gridfront::detail::problems
