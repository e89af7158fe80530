// Picks one balanced solution from a Pareto front, by the fuzzy best-compromise rule. Each point is a list of costs,
// which are objective values to be minimised.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "gridfront/framework/solution.hpp"

namespace gridfront::detail {

/// Returns the index of the point with the highest weighted sum of memberships. A point's membership in an objective is
/// (worst - cost) / (worst - best), where best and worst are taken over the front, or 1 if those are equal. `weights`
/// has one entry for each objective, or is empty to count all objectives equally. The first of several equal points
/// wins. The front must not be empty.
[[nodiscard]] std::size_t fuzzy_compromise(const std::vector<Costs>& front, std::span<const double> weights = {});

}  // namespace gridfront::detail
