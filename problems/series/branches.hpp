// The `branches` key, which adds a level to a scenario tree. Each branch multiplies a time series by a factor and has a
// probability, as in "demand is 10 % higher with probability 0.3".

#pragma once

#include <vector>

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail::problems {

/// Declares `branches`: a list in which each item has a `scale` and a `probability`.
[[nodiscard]] Option branches_option();

/// Returns the probability of each branch, normalised to sum to 1. Throws InputError if one is 0, or if their sum
/// differs from 1 by more than rounding in the input explains.
[[nodiscard]] std::vector<double> branch_probabilities(const Config& branches);

}  // namespace gridfront::detail::problems
