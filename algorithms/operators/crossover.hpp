#pragma once

#include <span>

#include "gridfront/framework/algorithm.hpp"

namespace gridfront {

/// Deb's simulated binary crossover within the bounds, for one child: each variable is the mother's or, as likely,
/// spread around one of the parents' values. The higher `index`, the narrower the spread.
void cross(const SearchSpace& space, std::span<const double> mother, std::span<const double> father, double index,
           RandomStream& random, std::span<double> child);

}  // namespace gridfront
