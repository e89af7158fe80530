// Turns the recorded operation of one `offgrid` design in one scenario into time series for output.
#pragma once

#include "gridfront/framework/capabilities/power_balance.hpp"
#include "gridfront/framework/table.hpp"
#include "gridfront/problems/offgrid/kernel.hpp"

namespace gridfront::detail::problems::offgrid {

/// The table that the `schedule` command prints, with one row for each time step.
[[nodiscard]] Table site_trace(const OffgridSite& site, const SiteScenario& scenario, const Sizing& sizing,
                               const SiteOperation& operation);
/// The power flows that add up to the load, and the battery's state of charge, for plots.
[[nodiscard]] PowerBalance site_balance(const OffgridSite& site, const SiteScenario& scenario, const Sizing& sizing,
                                        const SiteOperation& operation);

/// The available output of all units of one renewable source in each step, before any is dumped.
[[nodiscard]] std::vector<double> output_kw(const SiteScenario& scenario, const Sizing& sizing, std::size_t source);
/// The load in each step without demand response, that is, with every appliance at its usual start.
[[nodiscard]] std::vector<double> usual_load_kw(const OffgridSite& site, const SiteScenario& scenario);

}  // namespace gridfront::detail::problems::offgrid
