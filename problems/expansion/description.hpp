#pragma once

#include <span>

#include "gridfront/problems/expansion/kernel.hpp"

namespace gridfront::detail::problems::expansion {

/// From the portfolio's operation in each course.
[[nodiscard]] Design portfolio_design(const Microgrid& microgrid, const Portfolio& portfolio,
                                      std::span<const GridOperation> operations);

}  // namespace gridfront::detail::problems::expansion
