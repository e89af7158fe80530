// Chooses the weights with which the exact baseline (see baseline.hpp) explores a Pareto front by the weighted-sum
// method. Costs are objectives to be minimised, and here each is scaled: divided by its range over the front.
#pragma once

#include <cstddef>
#include <vector>

#include "gridfront/framework/solution.hpp"

namespace gridfront::detail {

/// The weight given to the other objectives when one is minimised, with all costs scaled to their ranges. It breaks
/// ties in place of a second, lexicographic solve. That solve would need a constraint that holds the first objective at
/// its optimum. Such a constraint spans all time steps, so it would slow the solver and prevent solving a few steps at
/// a time.
inline constexpr double tie_break_weight = 1e-5;

/// A solved weighted sum: its weights, and the scaled costs at its optimum. They define a supporting line of the front.
struct SupportPoint {
  Costs weights;
  Costs costs;
};

/// Returns at most `count` weight vectors to solve next, each summing to 1, or none if more would add nothing. `solved`
/// must include the front's extreme points.
///
/// With two objectives this is dichotomic search (Aneja and Nair, 1979). Between two neighbouring points, the front
/// lies in the triangle formed by their chord and their supporting lines. The new weights are normal to the chords of
/// the largest triangles, and come a few at a time so that each round can use the results of the last. With more
/// objectives, all the weights come at once, spread evenly over the simplex.
[[nodiscard]] std::vector<Costs> next_weights(std::vector<SupportPoint> solved, std::size_t count);

}  // namespace gridfront::detail
