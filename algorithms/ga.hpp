// A real-coded genetic algorithm, with tournament selection, simulated binary crossover and polynomial mutation.
#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::algorithms {

/// Registers the algorithm `ga`. With one objective it is generational, and keeps an elite. With several, each member
/// of the population has its own weights w and minimises the Tchebycheff distance max_i(w_i * c_i), where c_i is
/// objective i scaled from 0 at its best value to 1 at its worst, as in MOEA/D (Zhang and Li, 2007).
void register_ga(Registry& registry);

}  // namespace gridfront::detail::algorithms
