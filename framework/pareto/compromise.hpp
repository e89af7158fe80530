#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "gridfront/framework/solution.hpp"

namespace gridfront::detail {

/// The index of the fuzzy compromise: the point with the highest weighted sum of memberships, where a membership is 1
/// at the front's best value, 0 at its worst, and 1 in an objective without range. Without weights all count alike.
/// Of equal points it is the first. The front must not be empty.
[[nodiscard]] std::size_t fuzzy_compromise(const std::vector<Costs>& front, std::span<const double> weights = {});

}  // namespace gridfront::detail
