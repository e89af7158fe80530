// Turns the recorded operation of one microgrid design in one scenario into time series for output.
#pragma once

#include <string>
#include <vector>

#include "gridfront/framework/capabilities/power_balance.hpp"
#include "gridfront/framework/table.hpp"
#include "gridfront/problems/microgrid/site.hpp"
#include "gridfront/problems/microgrid/usage.hpp"

namespace gridfront::detail::problems::microgrid {

/// The table that `gridfront schedule` prints, with a row for each time step. After `step` and `time` come the load,
/// the appliances, the sources, the stores, the inverter, the generators, and last the grid, curtailed and unserved
/// power.
[[nodiscard]] Table site_trace(const Site& site, const SiteScenario& scenario, const Sizing& sizing,
                               const Operation& operation);

/// The flows that add up to the load, and the stores' states of charge, for the report's figures.
[[nodiscard]] PowerBalance site_balance(const Site& site, const SiteScenario& scenario, const Sizing& sizing,
                                        const Operation& operation);

}  // namespace gridfront::detail::problems::microgrid
