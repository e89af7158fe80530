// The rounding heuristic of the `offgrid` sizing problem. It turns a solution of the exact (MILP) model, or of its
// relaxation, into a design that the simulation can run.
#pragma once

#include "gridfront/problems/offgrid/offgrid.hpp"

namespace gridfront::detail::problems::offgrid {

/// Returns a design near `relaxed`, with whole units where those are required. Rounding up may still leave too much
/// load unserved, because the solver's model is relaxed and dispatches with perfect foresight. In that case each part
/// is enlarged alone, and then all parts together, and the cheapest feasible result is kept (or the least infeasible).
/// If the site has a generator, a local search on the sizes follows.
[[nodiscard]] Sizing round_sizing(const Offgrid& problem, const Sizing& relaxed);

}  // namespace gridfront::detail::problems::offgrid
