#include "gridfront/problems/uncertainty/reduction.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include <Eigen/Core>

#include "gridfront/framework/search/threads.hpp"

namespace gridfront::detail::problems {
namespace {

using Point = std::vector<double>;
using Points = std::vector<Point>;
constexpr double infinite_distance = std::numeric_limits<double>::infinity();

Eigen::Map<const Eigen::VectorXd> view_of(const Point& point) {
  return {point.data(), std::ssize(point)};
}

double squared_distance(const Point& a, const Point& b) {
  return (view_of(a) - view_of(b)).squaredNorm();
}

/// Returns a matrix with a row for each point and a column for each centre.
Points squared_distances(const Points& points, const Points& centres) {
  Points squares(points.size(), Point(centres.size()));
  parallel_for(points.size(), [&](std::size_t i) {
    for (std::size_t c = 0; c < centres.size(); ++c) squares[i][c] = squared_distance(points[i], centres[c]);
  });
  return squares;
}

std::size_t index_of_minimum(const Point& values) {
  return static_cast<std::size_t>(std::ranges::min_element(values) - values.begin());
}

double sum_of(const Point& values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

Representative single_point(std::size_t member, std::size_t count, double probability) {
  Representative one{Point(count), member, probability};
  one.mix[member] = 1;
  return one;
}

Points centres_of(const Points& points, const std::vector<Representative>& kept) {
  Points centres(kept.size());
  parallel_for(kept.size(), [&](std::size_t c) { centres[c] = mix_points(points, kept[c].mix); });
  return centres;
}

/// k-means++ seeding (Arthur and Vassilvitskii, 2007): each next centre is a point drawn in proportion to its
/// probability times its squared distance from the nearest centre so far.
Points seed_centres(const WeightedPoints& all, std::size_t count, RandomStream& random) {
  Points starts;
  Point weights = all.probabilities;
  while (starts.size() < count && sum_of(weights) > 0) {
    double remaining = random.uniform() * sum_of(weights);
    std::size_t chosen = 0;
    for (std::size_t i = 0; i < weights.size() && remaining > 0; remaining -= weights[i++])
      chosen = weights[i] > 0 ? i : chosen;
    starts.push_back(all.points[chosen]);
    const Points squares = squared_distances(all.points, {starts.back()});
    for (std::size_t i = 0; i < weights.size(); ++i)
      weights[i] = std::min(starts.size() == 1 ? infinite_distance : weights[i], all.probabilities[i] * squares[i][0]);
  }
  return starts;
}

/// Returns one point's membership of each cluster, from its squared distances to the centres. With a fuzziness m of 1,
/// it belongs wholly to the nearest. Otherwise the memberships are proportional to squared distance^(-1 / (m - 1)).
Point memberships(const Point& squares, double fuzziness) {
  const std::size_t nearest = index_of_minimum(squares);
  Point shares(squares.size());
  shares[nearest] = 1;
  if (fuzziness == 1 || squares[nearest] == 0) return shares;
  for (std::size_t c = 0; c < squares.size(); ++c)
    shares[c] = std::pow(squares[nearest] / squares[c], 1 / (fuzziness - 1));
  const double total = sum_of(shares);
  for (double& share : shares) share /= total;
  return shares;
}

struct Clustering {
  std::vector<Representative> kept;
  double scatter = infinite_distance;  ///< The objective: the sum of probability * membership^m * squared distance.
};

Clustering assign_points(const WeightedPoints& all, const Points& centres, double fuzziness) {
  const Points squares = squared_distances(all.points, centres);
  Clustering next{std::vector(centres.size(), Representative{Point(squares.size())}), 0};
  for (std::size_t i = 0; i < squares.size(); ++i) {
    const Point shares = memberships(squares[i], fuzziness);
    for (std::size_t c = 0; c < centres.size(); ++c) {
      next.kept[c].probability += all.probabilities[i] * shares[c];
      next.kept[c].mix[i] = all.probabilities[i] * std::pow(shares[c], fuzziness);
      next.scatter += next.kept[c].mix[i] * squares[i][c];
    }
  }
  std::erase_if(next.kept, [](const Representative& each) { return sum_of(each.mix) == 0; });
  for (Representative& each : next.kept) {
    const double total = sum_of(each.mix);
    for (double& share : each.mix) share /= total;
  }
  return next;
}

/// Lloyd's algorithm (k-means) for a fuzziness of 1, and otherwise Bezdek's (fuzzy c-means). It stops when a round
/// lowers the scatter by no more than the share `tolerance`.
Clustering iterate_clustering(const WeightedPoints& all, Clustering current, double fuzziness, double tolerance) {
  // Bounds the time where convergence is slow.
  constexpr int max_rounds = 200;
  for (int round = 0; round < max_rounds; ++round) {
    const double before = current.scatter;
    current = assign_points(all, centres_of(all.points, current.kept), fuzziness);
    if (current.scatter >= before * (1 - tolerance)) break;
  }
  return current;
}

/// Returns the best clustering from several random starts. Fuzzy c-means converges slowly, so its starts are compared
/// at a loose tolerance, and only the best is run to convergence.
std::vector<Representative> cluster_points(const WeightedPoints& all, std::size_t keep, double fuzziness,
                                           RandomStream& random) {
  // Relative gains in scatter at which to stop: one near rounding error, and one that is enough to rank the starts.
  constexpr double final_tolerance = 1e-12;
  constexpr double screening_tolerance = 1e-4;
  // More starts avoid more local optima. Data with many values gets fewer, to save time.
  constexpr int usual_starts = 10;
  constexpr int large_data_starts = 2;
  constexpr int large_data_values = 1'000'000;
  const bool is_fuzzy = fuzziness > 1;
  const int starts =
      all.points.size() * all.points.front().size() > large_data_values ? large_data_starts : usual_starts;
  Clustering best;
  for (int start = 0; start < starts; ++start) {
    Clustering current = iterate_clustering(all, assign_points(all, seed_centres(all, keep, random), fuzziness),
                                            fuzziness, is_fuzzy ? screening_tolerance : final_tolerance);
    if (current.scatter < best.scatter) best = std::move(current);
  }
  return is_fuzzy ? iterate_clustering(all, std::move(best), fuzziness, final_tolerance).kept : best.kept;
}

/// Gives each centre a different original point as its `member`: the nearest, and for k-means one from its own cluster.
/// Also sets `reduction.centres_coincide`.
void choose_members(const WeightedPoints& all, std::vector<Representative>& kept, Reduction& reduction) {
  // A ratio of squared distances: two centres coincide if their gap is below 1 % of the distance to the member.
  constexpr double coincidence_ratio = 1e-4;
  const Points centres = centres_of(all.points, kept);
  Points squares = squared_distances(centres, all.points);
  for (std::size_t c = 0; c < kept.size(); ++c) {
    for (std::size_t i = 0; i < all.points.size(); ++i)
      squares[c][i] = kept[c].mix[i] > 0 ? squares[c][i] : std::numeric_limits<double>::max();
    for (std::size_t earlier = 0; earlier < c; ++earlier) squares[c][kept[earlier].member] = infinite_distance;
    kept[c].member = index_of_minimum(squares[c]);
    for (std::size_t earlier = 0; earlier < c; ++earlier)
      reduction.centres_coincide = reduction.centres_coincide || squared_distance(centres[c], centres[earlier]) <
                                                                     coincidence_ratio * squares[c][kept[c].member];
  }
}

/// Backward reduction; see Reducer.
std::vector<Representative> reduce_backward(const WeightedPoints& all, std::size_t keep) {
  const std::size_t count = all.points.size();
  Points distances(count, Point(count, infinite_distance));
  parallel_for(count, [&](std::size_t i) {
    for (std::size_t j = 0; j < i; ++j)
      distances[i][j] = distances[j][i] = std::sqrt(squared_distance(all.points[i], all.points[j]));
  });
  Point probabilities = all.probabilities;
  std::vector<std::size_t> nearest(count);
  // Among identical points the first is dropped first, so the last is chosen as their nearest neighbour. Otherwise all
  // of them would have to search for a new neighbour after each drop.
  const auto nearest_in = [](const Point& row) {
    const auto duplicate = std::find(row.rbegin(), row.rend(), 0.0);
    return duplicate != row.rend() ? static_cast<std::size_t>(row.rend() - duplicate - 1) : index_of_minimum(row);
  };
  std::ranges::transform(distances, nearest.begin(), nearest_in);
  std::vector<std::size_t> remaining(count);
  std::iota(remaining.begin(), remaining.end(), 0);
  while (remaining.size() > keep) {
    const std::size_t dropped =
        std::ranges::min(remaining, {}, [&](std::size_t i) { return probabilities[i] * distances[i][nearest[i]]; });
    probabilities[nearest[dropped]] += probabilities[dropped];
    std::erase(remaining, dropped);
    for (const std::size_t i : remaining) {
      distances[i][dropped] = infinite_distance;
      if (nearest[i] == dropped) nearest[i] = nearest_in(distances[i]);
    }
  }
  std::vector<Representative> kept;
  kept.reserve(remaining.size());
  for (const std::size_t i : remaining) kept.push_back(single_point(i, count, probabilities[i]));
  return kept;
}

}  // namespace

Point mix_points(const Points& points, const Point& shares) {
  Point mixed(points.front().size());
  Eigen::Map<Eigen::VectorXd> sum(mixed.data(), std::ssize(mixed));
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (shares[i] != 0) sum += shares[i] * view_of(points[i]);
  }
  return mixed;
}

Reduction reduce_points(const WeightedPoints& all, const ReductionOptions& options, RandomStream& random) {
  const std::size_t count = all.points.size();
  Reduction reduction;
  std::vector<Representative>& kept = reduction.kept;
  if (options.keep >= count) {
    for (std::size_t i = 0; i < count; ++i) kept.push_back(single_point(i, count, all.probabilities[i]));
    return reduction;
  }
  if (options.reducer == Reducer::backward) {
    kept = reduce_backward(all, options.keep);
  } else {
    kept = cluster_points(all, options.keep, options.reducer == Reducer::kmeans ? 1 : options.fuzziness, random);
    choose_members(all, kept, reduction);
    for (Representative& each : kept)
      each = options.keeps_members ? single_point(each.member, count, each.probability) : each;
  }
  std::ranges::sort(kept, {}, &Representative::member);
  const Points squares = squared_distances(all.points, centres_of(all.points, kept));
  for (std::size_t i = 0; i < count; ++i)
    reduction.distance += all.probabilities[i] * std::sqrt(std::ranges::min(squares[i]));
  return reduction;
}

}  // namespace gridfront::detail::problems
