#include "gridfront/framework/pareto/dominance.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace gridfront {

// Efficient non-dominated sort (Zhang and others, 2015). Taken in lexicographic order, a solution can be dominated only
// by those already placed, so a binary search over the fronts finds the one that it belongs to.
std::vector<std::vector<std::size_t>> sort_into_fronts(const Population& population) {
  std::vector<std::size_t> order(population.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::ranges::stable_sort(order,
                           [&](std::size_t a, std::size_t b) { return precedes(*population[a], *population[b]); });

  std::vector<std::vector<std::size_t>> fronts;
  for (const std::size_t member : order) {
    const Solution& solution = *population[member];
    const auto beats = [&](std::size_t placed) { return dominates(*population[placed], solution); };
    const auto own_front = std::ranges::partition_point(fronts, [&](const std::vector<std::size_t>& front) {
      // With two objectives, a front's last member has its lowest second cost, so only that member need be tested.
      return solution.costs.size() <= 2 ? beats(front.back()) : std::any_of(front.rbegin(), front.rend(), beats);
    });
    (own_front == fronts.end() ? fronts.emplace_back() : *own_front).push_back(member);
  }
  return fronts;
}

std::vector<double> crowding_distances(const Population& front) {
  std::vector<double> distances(front.size(), 0.0);
  if (front.empty()) return distances;
  std::vector<std::pair<double, std::size_t>> order(front.size());
  for (std::size_t objective = 0; objective < front.front()->costs.size(); ++objective) {
    for (std::size_t i = 0; i < front.size(); ++i) order[i] = {front[i]->costs[objective], i};
    std::ranges::sort(order);
    const double range = order.back().first - order.front().first;
    if (!std::isfinite(range) || range == 0) continue;
    distances[order.front().second] = distances[order.back().second] = std::numeric_limits<double>::infinity();
    for (std::size_t i = 1; i + 1 < order.size(); ++i) {
      distances[order[i].second] += (order[i + 1].first - order[i - 1].first) / range;
    }
  }
  return distances;
}

std::vector<Costs> non_dominated(std::vector<Costs> points) {
  std::ranges::sort(points);
  std::vector<Costs> kept;
  for (Costs& point : points) {
    const auto dominates_point = [&](const Costs& earlier) { return weakly_dominates(earlier, point); };
    const bool is_dominated = point.size() <= 2 ? !kept.empty() && dominates_point(kept.back())
                                                : std::any_of(kept.rbegin(), kept.rend(), dominates_point);
    if (!is_dominated) kept.push_back(std::move(point));
  }
  return kept;
}

std::vector<Costs> costs_of(const Population& population) {
  std::vector<Costs> points;
  points.reserve(population.size());
  for (const SolutionPtr& solution : population) points.push_back(solution->costs);
  return points;
}

}  // namespace gridfront
