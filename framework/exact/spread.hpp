#pragma once

#include <cstddef>
#include <vector>

#include "gridfront/framework/solution.hpp"

namespace gridfront::detail {

/// The weight that breaks ties, on costs that are scaled to their range. It stands in for a second, lexicographic
/// solve, whose one long row would slow the solver and tie all stages together.
inline constexpr double tie_weight = 1e-5;

/// A weighted sum of scaled costs, and the costs at its optimum.
struct Support {
  Costs weights;
  Costs costs;
};

/// At most `count` weights to solve next, which sum to 1; none once more would add nothing. `solved` holds the ends of
/// the front, at least.
///
/// With two objectives, they are square to the chords that lie furthest within the supporting lines, a few at a time,
/// so that each round learns from the last. With more, they are spread evenly, all at once.
[[nodiscard]] std::vector<Costs> next_weights(std::vector<Support> solved, std::size_t count);

}  // namespace gridfront::detail
