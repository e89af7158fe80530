#pragma once

#include <vector>

#include "gridfront/framework/exact/weighted_solve.hpp"

namespace gridfront::detail {

/// Feasible solutions part of the way from one incumbent to another, without a solve.
///
/// A weighted sum finds only the corners of a front. On the straight edge between two corners, their mean is optimal if
/// the model is convex. If it is not, the better way is usually to follow one until some stage and the other from there
/// on.
[[nodiscard]] std::vector<IncumbentPtr> blends(const ExactTask& task, const Incumbent& from, const Incumbent& to);

}  // namespace gridfront::detail
