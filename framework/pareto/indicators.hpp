#pragma once

#include <vector>

#include "gridfront/framework/solution.hpp"

namespace gridfront::detail {

/// Maps each cost from 0 at `best` to 1 at `worst`. An objective without range is only shifted.
struct Scaling {
  Costs best;
  Costs worst;

  /// From each objective's least and greatest value among the points, of which there must be one.
  [[nodiscard]] static Scaling spanning(const std::vector<Costs>& points);

  [[nodiscard]] std::vector<Costs> apply(std::vector<Costs> points) const;
};

/// The exact volume that the points dominate up to `reference`; a point not below it everywhere adds nothing. The time
/// is n log n for up to three objectives, and grows steeply with each further one.
[[nodiscard]] double hypervolume(const std::vector<Costs>& points, const Costs& reference);

/// The mean distance from each target to the region that the front dominates.
[[nodiscard]] double igd_plus(const std::vector<Costs>& front, const std::vector<Costs>& targets);

/// The least amount by which the front must improve in every objective to cover all targets.
[[nodiscard]] double additive_epsilon(const std::vector<Costs>& front, const std::vector<Costs>& targets);

/// Schott's spacing: the sample deviation of each point's Manhattan distance to its nearest neighbour.
[[nodiscard]] double spacing(const std::vector<Costs>& front);

}  // namespace gridfront::detail
