// Describes a solution of the `offgrid` sizing problem for the `design` command and the report.
#pragma once

#include <span>

#include "gridfront/framework/capabilities/design.hpp"
#include "gridfront/problems/offgrid/kernel.hpp"

namespace gridfront::detail::problems::offgrid {

/// Lists the design's sizes, its net present cost by part, its yearly energy totals, and statistics of how well the
/// load matches the renewable output. `operations` holds the design's recorded operation in each scenario.
[[nodiscard]] Design site_design(const OffgridSite& site, const Sizing& sizing,
                                 std::span<const SiteOperation> operations);

}  // namespace gridfront::detail::problems::offgrid
