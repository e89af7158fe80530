// The crossover operator of the built-in genetic algorithms, for use in your own Algorithm too.
#pragma once

#include <span>

#include "gridfront/framework/algorithm.hpp"

namespace gridfront::operators {

/// Simulated binary crossover (SBX; Deb and Agrawal, 1995) within the bounds, for one child. With probability 1/2, a
/// variable is copied from the mother. Otherwise it is drawn near one of the two parents' values. The higher
/// `distribution_index`, the nearer; 20 is usual.
///
/// Throws std::invalid_argument unless both parents and the child have the size of the space.
void simulated_binary_crossover(const SearchSpace& space, std::span<const double> mother,
                                std::span<const double> father, double distribution_index, RandomStream& random,
                                std::span<double> child);

}  // namespace gridfront::operators
