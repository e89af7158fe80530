// The independent checker of the `expansion` problem, which adds batteries to a distribution network. It verifies the
// results of the simulation kernel.
#pragma once

#include <span>

#include "gridfront/problems/expansion/kernel.hpp"

namespace gridfront::detail::problems::expansion {

/// Checks a portfolio of batteries and its recorded operation, one for each scenario, against every power balance and
/// limit, and recomputes the objectives in the order of expansion_objectives(). From the record it takes only the
/// powers. It shares no code with the kernel or the cost functions, so a bug in those shows up as a disagreement.
[[nodiscard]] Audit check_portfolio(const DistributionSystem& system, const Portfolio& portfolio,
                                    std::span<const NetworkOperation> operations);

}  // namespace gridfront::detail::problems::expansion
