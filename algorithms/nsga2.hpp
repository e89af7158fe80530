// NSGA-II, the non-dominated sorting genetic algorithm (Deb and others, 2002).
#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::algorithms {

/// Registers the algorithm `nsga2`. Parents are chosen by binary tournament, and children are made by simulated binary
/// crossover and polynomial mutation. The best of parents and children survive, by Pareto rank and then by crowding
/// distance.
void register_nsga2(Registry& registry);

}  // namespace gridfront::detail::algorithms
