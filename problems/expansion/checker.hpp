#pragma once

#include <span>

#include "gridfront/problems/expansion/kernel.hpp"

namespace gridfront::detail::problems::expansion {

/// Tests a portfolio's operation in each course against every balance and limit, and scores it in the order of
/// expansion_objectives(). It takes only the powers on trust, and shares no code with the kernel or the costs.
[[nodiscard]] Audit check_portfolio(const Microgrid& microgrid, const Portfolio& portfolio,
                                    std::span<const GridOperation> operations);

}  // namespace gridfront::detail::problems::expansion
