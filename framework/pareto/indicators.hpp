// Quality indicators, which measure how well a set of points approximates a Pareto front. All objectives are costs, to
// be minimised. The indicators do not normalise their input, so apply a Scaling first.
#pragma once

#include <vector>

#include "gridfront/framework/solution.hpp"

namespace gridfront::detail {

/// Min-max normalisation: maps each cost to 0 at `best` and 1 at `worst`. Where those are equal, it only subtracts
/// `best`.
struct Scaling {
  Costs best;
  Costs worst;

  /// Takes `best` and `worst` from each objective's minimum and maximum over the points, which must not be empty.
  [[nodiscard]] static Scaling spanning(const std::vector<Costs>& points);

  [[nodiscard]] std::vector<Costs> apply(std::vector<Costs> points) const;
};

/// The exact volume that the points dominate, bounded by `reference`; higher is better. A point adds nothing unless it
/// is below the reference in every objective. The time is O(n log n) for up to three objectives, and grows steeply with
/// each further one.
[[nodiscard]] double hypervolume(const std::vector<Costs>& points, const Costs& reference);

/// IGD+ (Ishibuchi and others, 2015): the mean Euclidean distance from each target, a point of the reference front, to
/// the region that `front` dominates. Lower is better.
[[nodiscard]] double igd_plus(const std::vector<Costs>& front, const std::vector<Costs>& targets);

/// The additive epsilon indicator (Zitzler and others, 2003): the smallest amount that must be subtracted from every
/// cost in `front` for each target to be weakly dominated. Lower is better.
[[nodiscard]] double additive_epsilon(const std::vector<Costs>& front, const std::vector<Costs>& targets);

/// Schott's spacing: the sample standard deviation of the Manhattan distance from each point to its nearest neighbour.
/// It is 0 for evenly spaced points.
[[nodiscard]] double spacing(const std::vector<Costs>& front);

}  // namespace gridfront::detail
