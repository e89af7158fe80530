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
constexpr double far_away = std::numeric_limits<double>::infinity();

Eigen::Map<const Eigen::VectorXd> view_of(const Point& point) {
  return {point.data(), std::ssize(point)};
}

double squared_distance(const Point& a, const Point& b) {
  return (view_of(a) - view_of(b)).squaredNorm();
}

/// A row for each point, and a column for each centre.
Points squared_distances(const Points& points, const Points& centres) {
  Points squares(points.size(), Point(centres.size()));
  parallel_for(points.size(), [&](std::size_t i) {
    for (std::size_t c = 0; c < centres.size(); ++c) squares[i][c] = squared_distance(points[i], centres[c]);
  });
  return squares;
}

std::size_t index_of_least(const Point& values) {
  return static_cast<std::size_t>(std::ranges::min_element(values) - values.begin());
}

double sum_of(const Point& values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

Representative only(std::size_t member, std::size_t count, double probability) {
  Representative one{Point(count), member, probability};
  one.mix[member] = 1;
  return one;
}

Points centres_of(const Points& points, const std::vector<Representative>& kept) {
  Points centres(kept.size());
  parallel_for(kept.size(), [&](std::size_t c) { centres[c] = mix_points(points, kept[c].mix); });
  return centres;
}

/// k-means++: each next start is drawn by its probability times its squared distance from those so far.
Points spread_starts(const WeightedPoints& all, std::size_t count, RandomStream& random) {
  Points starts;
  Point weights = all.probabilities;
  while (starts.size() < count && sum_of(weights) > 0) {
    double left = random.uniform() * sum_of(weights);
    std::size_t chosen = 0;
    for (std::size_t i = 0; i < weights.size() && left > 0; left -= weights[i++]) chosen = weights[i] > 0 ? i : chosen;
    starts.push_back(all.points[chosen]);
    const Points squares = squared_distances(all.points, {starts.back()});
    for (std::size_t i = 0; i < weights.size(); ++i)
      weights[i] = std::min(starts.size() == 1 ? far_away : weights[i], all.probabilities[i] * squares[i][0]);
  }
  return starts;
}

/// How far a point belongs to each centre: wholly to the nearest, or with a fuzziness above 1 to all in part.
Point memberships(const Point& squares, double fuzziness) {
  const std::size_t nearest = index_of_least(squares);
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
  double scatter = far_away;  ///< What the method minimises.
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

/// Lloyd's iteration for a fuzziness of 1, and Bezdek's otherwise, while a round gains that share of the scatter.
Clustering settle(const WeightedPoints& all, Clustering current, double fuzziness, double least_gain) {
  constexpr int most_rounds = 200;
  for (int round = 0; round < most_rounds; ++round) {
    const double before = current.scatter;
    current = assign_points(all, centres_of(all.points, current.kept), fuzziness);
    if (current.scatter >= before * (1 - least_gain)) break;
  }
  return current;
}

/// The best of several starts. Fuzzy ones creep on for long, so only their best is taken to its end.
std::vector<Representative> cluster_points(const WeightedPoints& all, std::size_t keep, double fuzziness,
                                           RandomStream& random) {
  constexpr double no_gain = 1e-12;
  const bool is_fuzzy = fuzziness > 1;
  const int starts = all.points.size() * all.points.front().size() > 1'000'000 ? 2 : 10;
  Clustering best;
  for (int start = 0; start < starts; ++start) {
    Clustering current = settle(all, assign_points(all, spread_starts(all, keep, random), fuzziness), fuzziness,
                                is_fuzzy ? 1e-4 : no_gain);
    if (current.scatter < best.scatter) best = std::move(current);
  }
  return is_fuzzy ? settle(all, std::move(best), fuzziness, no_gain).kept : best.kept;
}

/// Each centre gets a member of its own: the nearest, and for k-means one of its own cluster.
void choose_members(const WeightedPoints& all, std::vector<Representative>& kept, Reduction& reduction) {
  const Points centres = centres_of(all.points, kept);
  Points squares = squared_distances(centres, all.points);
  for (std::size_t c = 0; c < kept.size(); ++c) {
    for (std::size_t i = 0; i < all.points.size(); ++i)
      squares[c][i] = kept[c].mix[i] > 0 ? squares[c][i] : std::numeric_limits<double>::max();
    for (std::size_t earlier = 0; earlier < c; ++earlier) squares[c][kept[earlier].member] = far_away;
    kept[c].member = index_of_least(squares[c]);
    for (std::size_t earlier = 0; earlier < c; ++earlier)
      reduction.centres_coincide = reduction.centres_coincide ||
                                   squared_distance(centres[c], centres[earlier]) < 1e-4 * squares[c][kept[c].member];
  }
}

std::vector<Representative> drop_backward(const WeightedPoints& all, std::size_t keep) {
  const std::size_t count = all.points.size();
  Points distances(count, Point(count, far_away));
  parallel_for(count, [&](std::size_t i) {
    for (std::size_t j = 0; j < i; ++j)
      distances[i][j] = distances[j][i] = std::sqrt(squared_distance(all.points[i], all.points[j]));
  });
  Point probabilities = all.probabilities;
  std::vector<std::size_t> nearest(count);
  // Of equal points the first is dropped, so the last is taken as the nearest. Otherwise all would look again each
  // time.
  const auto nearest_in = [](const Point& row) {
    const auto twin = std::find(row.rbegin(), row.rend(), 0.0);
    return twin != row.rend() ? static_cast<std::size_t>(row.rend() - twin - 1) : index_of_least(row);
  };
  std::ranges::transform(distances, nearest.begin(), nearest_in);
  std::vector<std::size_t> left(count);
  std::iota(left.begin(), left.end(), 0);
  while (left.size() > keep) {
    const std::size_t dropped =
        std::ranges::min(left, {}, [&](std::size_t i) { return probabilities[i] * distances[i][nearest[i]]; });
    probabilities[nearest[dropped]] += probabilities[dropped];
    std::erase(left, dropped);
    for (const std::size_t i : left) {
      distances[i][dropped] = far_away;
      if (nearest[i] == dropped) nearest[i] = nearest_in(distances[i]);
    }
  }
  std::vector<Representative> kept;
  kept.reserve(left.size());
  for (const std::size_t i : left) kept.push_back(only(i, count, probabilities[i]));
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

Reduction reduce_points(const WeightedPoints& all, const ReductionPlan& plan, RandomStream& random) {
  const std::size_t count = all.points.size();
  Reduction reduction;
  std::vector<Representative>& kept = reduction.kept;
  if (plan.keep >= count) {
    for (std::size_t i = 0; i < count; ++i) kept.push_back(only(i, count, all.probabilities[i]));
    return reduction;
  }
  if (plan.reducer == Reducer::backward) {
    kept = drop_backward(all, plan.keep);
  } else {
    kept = cluster_points(all, plan.keep, plan.reducer == Reducer::kmeans ? 1 : plan.fuzziness, random);
    choose_members(all, kept, reduction);
    for (Representative& each : kept) each = plan.keeps_members ? only(each.member, count, each.probability) : each;
  }
  std::ranges::sort(kept, {}, &Representative::member);
  const Points squares = squared_distances(all.points, centres_of(all.points, kept));
  for (std::size_t i = 0; i < count; ++i)
    reduction.distance += all.probabilities[i] * std::sqrt(std::ranges::min(squares[i]));
  return reduction;
}

}  // namespace gridfront::detail::problems
