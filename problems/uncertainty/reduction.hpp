#pragma once

#include <cstddef>
#include <vector>

#include "gridfront/framework/random.hpp"

namespace gridfront::detail::problems {

/// Points of equal length, with probabilities that are above 0 and add up to 1.
struct WeightedPoints {
  std::vector<std::vector<double>> points;
  std::vector<double> probabilities;
};

enum class Reducer { kmeans, fuzzy_cmeans, backward };

struct ReductionPlan {
  Reducer reducer = Reducer::kmeans;
  std::size_t keep = 1;
  bool keeps_members = false;  ///< The member nearest to each centre stands for it, as a mean has no extremes.
  double fuzziness = 2;        ///< The exponent of c-means; above 1.
};

/// What stands for some of the points.
struct Representative {
  std::vector<double> mix;  ///< Its share of each point; they add up to 1.
  std::size_t member = 0;   ///< The point that it is, or is nearest to.
  double probability = 0;
};

struct Reduction {
  std::vector<Representative>
      kept;                       ///< By their members' order. Fewer than asked if there are no more distinct points.
  double distance = 0;            ///< The mean Euclidean distance from a point to the nearest of them.
  bool centres_coincide = false;  ///< As those of c-means do where the points have no clusters.
};

/// The result does not depend on the threads.
[[nodiscard]] Reduction reduce_points(const WeightedPoints& all, const ReductionPlan& plan, RandomStream& random);

/// The sum of the points times their shares.
[[nodiscard]] std::vector<double> mix_points(const std::vector<std::vector<double>>& points,
                                             const std::vector<double>& shares);

}  // namespace gridfront::detail::problems
