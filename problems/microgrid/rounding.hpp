// Turns a solution of the microgrid's exact model, which has foresight and may be relaxed, into a good design that the
// controller can run.
#pragma once

#include <vector>

#include "gridfront/problems/microgrid/microgrid.hpp"

namespace gridfront::detail::problems::microgrid {

/// Returns the decision variables of a design near `relaxed`. Sizes are first rounded up to whole units. Without
/// foresight they may still miss a constraint, so each is then enlarged alone, and all together, and the best feasible
/// result is kept. A pattern search (Hooke and Jeeves, 1961) follows, which worsens none of the study's objectives.
[[nodiscard]] std::vector<double> round_sizing(const Microgrid& problem, const Sizing& relaxed);

}  // namespace gridfront::detail::problems::microgrid
