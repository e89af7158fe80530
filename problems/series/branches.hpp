#pragma once

#include <vector>

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail::problems {

/// Declares `branches`: a level of a scenario tree, each with its scale and probability.
[[nodiscard]] Option branches_option();

/// Throws InputError unless they add up to 1.
[[nodiscard]] std::vector<double> branch_probabilities(const Config& branches);

}  // namespace gridfront::detail::problems
