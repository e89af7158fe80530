// The independent checker of the `expansion` problem, which adds batteries to a distribution network. It verifies the
// results of the kernel, the fast simulation that the search uses.
#pragma once

#include <span>

#include "gridfront/problems/expansion/kernel.hpp"

namespace gridfront::detail::problems::expansion {

/// Checks a portfolio (the batteries that a solution builds) against every power balance and limit, and recomputes the
/// objectives in the order of expansion_objectives(). `operations` holds the operation that the kernel recorded in each
/// scenario, of which only the powers are read. The checker shares no code with the kernel or the cost functions, so a
/// bug in those shows up as a disagreement.
[[nodiscard]] Audit check_portfolio(const DistributionSystem& system, const Portfolio& portfolio,
                                    std::span<const NetworkOperation> operations);

}  // namespace gridfront::detail::problems::expansion
