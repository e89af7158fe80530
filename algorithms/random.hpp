// Random search, the reference that any useful metaheuristic must beat.
#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::algorithms {

/// Registers the algorithm `random`, which draws every candidate uniformly within the bounds and learns nothing.
void register_random_search(Registry& registry);

}  // namespace gridfront::detail::algorithms
