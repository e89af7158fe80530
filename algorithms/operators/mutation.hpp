// Random changes to a solution's variables, as the built-in algorithms make them, for use in your own Algorithm too.
#pragma once

#include <span>

#include "gridfront/framework/algorithm.hpp"

namespace gridfront::operators {

/// Polynomial mutation (Deb and Goyal, 1996) within the bounds. Each variable mutates with probability `rate`, for
/// which 1 over the number of variables is usual. The higher `distribution_index`, the smaller the changes; 20 is
/// usual. An integer variable that mutates moves by at least 1.
///
/// Throws std::invalid_argument unless `variables` has the size of the space and the rate is between 0 and 1.
void polynomial_mutation(const SearchSpace& space, double rate, double distribution_index, RandomStream& random,
                         std::span<double> variables);

/// Draws every variable uniformly between its bounds, as for a first generation. Throws std::invalid_argument unless
/// `variables` has the size of the space.
void sample_uniformly(const SearchSpace& space, RandomStream& random, std::span<double> variables);

}  // namespace gridfront::operators
