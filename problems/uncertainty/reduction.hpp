// Scenario reduction: approximates many weighted points by a few representatives. Each point is one scenario, with all
// its series flattened into a vector.
#pragma once

#include <cstddef>
#include <vector>

#include "gridfront/framework/random.hpp"

namespace gridfront::detail::problems {

/// Points of equal dimension, with probabilities that are above 0 and add up to 1.
struct WeightedPoints {
  std::vector<std::vector<double>> points;
  std::vector<double> probabilities;
};

/// The method: k-means clustering, fuzzy c-means clustering, or backward reduction. The last repeatedly drops the point
/// with the least probability times distance to its nearest neighbour, which inherits that probability.
enum class Reducer { kmeans, fuzzy_cmeans, backward };

struct ReductionOptions {
  Reducer reducer = Reducer::kmeans;
  std::size_t keep = 1;  ///< The number of representatives wanted.
  /// Whether a cluster is represented by the point nearest to its centre. The centre itself is a mean, and so lacks the
  /// extremes of real scenarios.
  bool keeps_members = false;
  double fuzziness = 2;  ///< The membership exponent of fuzzy c-means; above 1.
};

/// One reduced scenario: a weighted mean of the original points, or just one of them.
struct Representative {
  std::vector<double> mix;  ///< The weight of each original point. The weights add up to 1.
  std::size_t member = 0;   ///< The index of the original point that it equals or is nearest to.
  double probability = 0;
};

struct Reduction {
  std::vector<Representative> kept;  ///< Sorted by `member`. Fewer than asked for if too few points differ.
  double distance = 0;               ///< The expected Euclidean distance from a point to its nearest representative.
  /// Whether two cluster centres nearly coincide, as in c-means on points without clusters. The user is then warned.
  bool centres_coincide = false;
};

/// Reduces the points to at most `options.keep`. The result does not depend on the number of threads.
[[nodiscard]] Reduction reduce_points(const WeightedPoints& all, const ReductionOptions& options, RandomStream& random);

/// The weighted sum of the points, with one of `shares` for each point.
[[nodiscard]] std::vector<double> mix_points(const std::vector<std::vector<double>>& points,
                                             const std::vector<double>& shares);

}  // namespace gridfront::detail::problems
