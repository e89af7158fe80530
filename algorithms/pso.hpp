// Particle swarm optimisation (PSO).
#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::algorithms {

/// Registers the algorithm `pso`. With one objective it is global-best PSO with a constriction factor (Clerc and
/// Kennedy, 2002). With several it is SMPSO (Nebro and others, 2009), which adds polynomial mutation and draws leaders
/// from an archive of non-dominated solutions.
void register_pso(Registry& registry);

}  // namespace gridfront::detail::algorithms
