#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::algorithms {

/// `pso`: constriction particle swarm for one objective, and SMPSO (Nebro and others, 2009) for several.
void register_pso(Registry& registry);

}  // namespace gridfront::detail::algorithms
