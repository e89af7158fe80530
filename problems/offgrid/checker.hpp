// The independent checker of the `offgrid` sizing problem, which verifies the results of the simulation kernel.
#pragma once

#include <span>

#include "gridfront/problems/offgrid/kernel.hpp"

namespace gridfront::detail::problems::offgrid {

/// Checks a design's recorded operation, one for each scenario, against every power balance and limit, and recomputes
/// the objectives in the order of site_objectives(). From the record it takes only the powers, the number of running
/// generators and the initial battery level. It shares no code with the kernel or the cost functions, so a bug in those
/// shows up as a disagreement.
[[nodiscard]] Audit check_site(const OffgridSite& site, const Sizing& sizing,
                               std::span<const SiteOperation> operations);

}  // namespace gridfront::detail::problems::offgrid
