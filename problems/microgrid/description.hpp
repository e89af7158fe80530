// Describes one microgrid design for the `design` command and the report.
#pragma once

#include <vector>

#include "gridfront/problems/microgrid/microgrid.hpp"

namespace gridfront::detail::problems::microgrid {

/// Lists the design's sizes, its net present cost by part, its yearly usage, its bills, its cash flow and its
/// controller's rule, and notes any size at the edge of its range.
[[nodiscard]] Design describe_design(const Microgrid& problem, const Sizing& sizing);

/// The yearly energy, hours, fuel and cycles of each component and of the site, and the lives that follow from them.
[[nodiscard]] std::vector<Design::Entry> describe_usage(const Microgrid& problem, const Sizing& sizing,
                                                        std::span<const Operation> operations);

}  // namespace gridfront::detail::problems::microgrid
