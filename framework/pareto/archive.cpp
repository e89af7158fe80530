#include "gridfront/framework/pareto/archive.hpp"

#include <algorithm>
#include <limits>

#include "gridfront/framework/pareto/dominance.hpp"
#include "gridfront/framework/pareto/matrix.hpp"

namespace gridfront::detail {
namespace {

/// The index of the least worth; each of several equal ones is as likely.
template <class Worth>
std::size_t least(const std::vector<Worth>& worths, RandomStream& random) {
  std::size_t chosen = 0;
  std::size_t ties = 1;
  for (std::size_t i = 1; i < worths.size(); ++i) {
    if (worths[i] < worths[chosen]) {
      chosen = i;
      ties = 1;
    } else if (worths[i] == worths[chosen] && random.index(++ties) == 0) {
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
  // Only members before its place can cover it, and only those after can be dominated by it.
  const Costs& costs = solution->costs;
  const auto place =
      std::ranges::partition_point(members_, [&](const auto& member) { return !(costs < member->costs); });
  const auto covers_it = [&](const SolutionPtr& member) { return weakly_dominates(member->costs, costs); };
  const auto is_covered = [&](const SolutionPtr& member) { return weakly_dominates(costs, member->costs); };
  const auto position = place - members_.begin();

  if (costs.size() <= 2) {  // The second cost falls along the archive, so only neighbours matter.
    if (position > 0 && covers_it(*(place - 1))) return;
    members_.erase(place, std::find_if_not(place, members_.end(), is_covered));
  } else {
    if (std::any_of(members_.begin(), place, covers_it)) return;
    members_.erase(std::remove_if(place, members_.end(), is_covered), members_.end());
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
    const std::size_t dropped = least(contributions, random);
    members_.erase(members_.begin() + static_cast<std::ptrdiff_t>(dropped));
    contributions.erase(contributions.begin() + static_cast<std::ptrdiff_t>(dropped));
    if (dropped > 0) contributions[dropped - 1] = contribution(dropped - 1);
    if (dropped < members_.size()) contributions[dropped] = contribution(dropped);
  }
}

void Archive::prune_by_distance(std::size_t capacity, RandomStream& random) {
  const Eigen::ArrayXXd costs = scaled_costs(members_);
  const Eigen::Index count = costs.rows();
  Eigen::ArrayXd absent = Eigen::ArrayXd::Zero(count);  // Infinite once dropped, which puts it out of everyone's reach.
  std::vector<bool> extreme(count, false);
  for (const auto column : costs.colwise()) extreme[std::ranges::min_element(column) - column.begin()] = true;

  // A member is worth the distance to its nearest neighbour; the second nearest decides between the closest pair.
  std::vector<std::pair<double, double>> worths(count);
  std::vector<std::pair<Eigen::Index, Eigen::Index>> neighbours(count);
  Eigen::ArrayXd distances(count);
  const auto measure = [&](Eigen::Index member) {
    distances = absent;
    for (const auto column : costs.colwise()) distances += (column - column[member]).square();
    distances[member] = infinity;
    const double nearest = distances.minCoeff(&neighbours[member].first);
    distances[neighbours[member].first] = infinity;
    const double second = distances.minCoeff(&neighbours[member].second);
    worths[member] = extreme[member] ? std::pair(infinity, 0.0) : std::pair(nearest, second);
  };
  for (Eigen::Index member = 0; member < count; ++member) measure(member);

  for (std::size_t left = members_.size(); left > capacity; --left) {
    const auto dropped = static_cast<Eigen::Index>(least(worths, random));
    members_[dropped] = nullptr;
    absent[dropped] = infinity;
    worths[dropped] = {infinity, infinity};
    for (Eigen::Index member = 0; member < count; ++member) {
      const auto [first, second] = neighbours[member];
      if (members_[member] && (first == dropped || second == dropped)) measure(member);
    }
  }
  std::erase(members_, nullptr);
}

}  // namespace gridfront::detail
