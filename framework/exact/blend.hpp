// Fills empty stretches of the exact baseline's Pareto front by combining two known solutions, without calling a
// solver. The baseline is the reference front that comes from a problem's mixed-integer model; see baseline.hpp.
#pragma once

#include <vector>

#include "gridfront/framework/exact/weighted_solve.hpp"

namespace gridfront::detail {

/// Returns up to two feasible solutions that lie between `from` and `to`: their mean, and a splice that follows `from`
/// until some stage (time step) and `to` afterwards. Both are formed from the values of the model's variables
/// (Incumbent::values), so the result is empty if `from` or `to` lacks those.
///
/// Weighted sums find only the corners of a front. If the model is convex, the mean of two neighbouring corners is
/// optimal too. If it is not convex, the splice is usually better.
[[nodiscard]] std::vector<IncumbentPtr> blends(const ExactTask& task, const Incumbent& from, const Incumbent& to);

}  // namespace gridfront::detail
