// Simulates microgrid designs in one scenario. It finds the level at which each store starts, and runs the kernel.
//
// A cyclic store must end the horizon at least as full as it began, as on a typical day that repeats. Its first level
// is found by running the horizon several times. No controller could know that level, but it only stands in for the
// history before the horizon.
#pragma once

#include <span>
#include <vector>

#include "gridfront/problems/microgrid/site.hpp"
#include "gridfront/problems/microgrid/usage.hpp"

namespace gridfront::detail::problems::microgrid {

/// Each design's usage over the scenario's horizon.
[[nodiscard]] std::vector<Usage<double>> simulate_designs(const Site& site, const SiteScenario& scenario,
                                                          std::span<const Sizing> sizings);

/// Simulates one design in the same way, and records every time step.
[[nodiscard]] Operation record_operation(const Site& site, const SiteScenario& scenario, const Sizing& sizing);

}  // namespace gridfront::detail::problems::microgrid
