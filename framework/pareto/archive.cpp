#include "gridfront/framework/pareto/archive.hpp"

#include <algorithm>
#include <limits>

#include "gridfront/framework/pareto/dominance.hpp"
#include "gridfront/framework/pareto/matrix.hpp"

namespace gridfront::detail {
namespace {

/// The index of the lowest score. Each of several equal ones is equally likely (reservoir sampling).
template <class Score>
std::size_t argmin_with_random_ties(const std::vector<Score>& scores, RandomStream& random) {
  std::size_t chosen = 0;
  std::size_t ties = 1;
  for (std::size_t i = 1; i < scores.size(); ++i) {
    if (scores[i] < scores[chosen]) {
      chosen = i;
      ties = 1;
    } else if (scores[i] == scores[chosen] && random.index(++ties) == 0) {
      chosen = i;
    }
  }
  return chosen;
}

}  // namespace

void Archive::add(const Population& solutions) {
  for (const SolutionPtr& solution : solutions) add(solution);
}

void Archive::add(const SolutionPtr& solution) {
  if (!feasible() || !solution->feasible()) {
    if (members_.empty() || solution->violation < members_.front()->violation) members_ = {solution};
    return;
  }
  // In lexicographic order, only earlier members can dominate or equal the new solution, and it can dominate only later
  // ones.
  const Costs& costs = solution->costs;
  const auto place =
      std::ranges::partition_point(members_, [&](const auto& member) { return !(costs < member->costs); });
  const auto dominates_new = [&](const SolutionPtr& member) { return weakly_dominates(member->costs, costs); };
  const auto is_dominated = [&](const SolutionPtr& member) { return weakly_dominates(costs, member->costs); };
  const auto position = place - members_.begin();

  if (costs.size() <= 2) {  // The second cost falls along the archive, so only neighbours matter.
    if (position > 0 && dominates_new(*(place - 1))) return;
    members_.erase(place, std::find_if_not(place, members_.end(), is_dominated));
  } else {
    if (std::any_of(members_.begin(), place, dominates_new)) return;
    members_.erase(std::remove_if(place, members_.end(), is_dominated), members_.end());
  }
  members_.insert(members_.begin() + position, solution);
}

void Archive::prune(std::size_t capacity, RandomStream& random) {
  if (members_.size() <= capacity) return;
  if (members_.front()->costs.size() <= 2) {
    prune_by_contribution(capacity, random);
  } else {
    prune_by_distance(capacity, random);
  }
}

void Archive::prune_by_contribution(std::size_t capacity, RandomStream& random) {
  const auto contribution = [&](std::size_t i) {
    if (i == 0 || i + 1 == members_.size()) return infinity;
    const Costs& own = members_[i]->costs;
    return (members_[i + 1]->costs[0] - own[0]) * (members_[i - 1]->costs[1] - own[1]);
  };
  std::vector<double> contributions(members_.size());
  for (std::size_t i = 0; i < members_.size(); ++i) contributions[i] = contribution(i);

  while (members_.size() > capacity) {
    const std::size_t dropped = argmin_with_random_ties(contributions, random);
    members_.erase(members_.begin() + static_cast<std::ptrdiff_t>(dropped));
    contributions.erase(contributions.begin() + static_cast<std::ptrdiff_t>(dropped));
    if (dropped > 0) contributions[dropped - 1] = contribution(dropped - 1);
    if (dropped < members_.size()) contributions[dropped] = contribution(dropped);
  }
}

void Archive::prune_by_distance(std::size_t capacity, RandomStream& random) {
  const Eigen::ArrayXXd costs = scaled_costs(members_);
  const Eigen::Index count = costs.rows();
  Eigen::ArrayXd absent = Eigen::ArrayXd::Zero(count);  // Added to distances; infinite for a dropped member.
  std::vector<bool> extreme(count, false);
  for (const auto column : costs.colwise()) extreme[std::ranges::min_element(column) - column.begin()] = true;

  // A member's score is the distance to its nearest neighbour. The second nearest decides between the closest pair.
  std::vector<std::pair<double, double>> scores(count);
  std::vector<std::pair<Eigen::Index, Eigen::Index>> neighbours(count);
  Eigen::ArrayXd distances(count);
  const auto measure = [&](Eigen::Index member) {
    distances = absent;
    for (const auto column : costs.colwise()) distances += (column - column[member]).square();
    distances[member] = infinity;
    const double nearest = distances.minCoeff(&neighbours[member].first);
    distances[neighbours[member].first] = infinity;
    const double second = distances.minCoeff(&neighbours[member].second);
    scores[member] = extreme[member] ? std::pair(infinity, 0.0) : std::pair(nearest, second);
  };
  for (Eigen::Index member = 0; member < count; ++member) measure(member);

  for (std::size_t left = members_.size(); left > capacity; --left) {
    const auto dropped = static_cast<Eigen::Index>(argmin_with_random_ties(scores, random));
    members_[dropped] = nullptr;
    absent[dropped] = infinity;
    scores[dropped] = {infinity, infinity};
    for (Eigen::Index member = 0; member < count; ++member) {
      const auto [first, second] = neighbours[member];
      if (members_[member] && (first == dropped || second == dropped)) measure(member);
    }
  }
  std::erase(members_, nullptr);
}

}  // namespace gridfront::detail
