#pragma once

#include "gridfront/problems/offgrid/offgrid.hpp"

namespace gridfront::detail::problems::offgrid {

/// A sizing in whole units that serves enough, near to the one that a solver gave. A relaxation's sizes may serve too
/// little, and so may sizes that need foresight. Then each part is grown alone, and all together, and the cheapest way
/// wins.
[[nodiscard]] Sizing round_sizing(const Offgrid& problem, const Sizing& relaxed);

}  // namespace gridfront::detail::problems::offgrid
