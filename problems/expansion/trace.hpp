#pragma once

#include "gridfront/problems/expansion/kernel.hpp"

namespace gridfront::detail::problems::expansion {

/// Both leave out the batteries that are not built.
[[nodiscard]] Table grid_trace(const Microgrid& microgrid, const GridCourse& course, const Portfolio& portfolio,
                               const GridOperation& operation);
[[nodiscard]] PowerBalance grid_balance(const Microgrid& microgrid, const GridCourse& course,
                                        const Portfolio& portfolio, const GridOperation& operation);

}  // namespace gridfront::detail::problems::expansion
