#include "gridfront/framework/exact/point_selection.hpp"

#include <algorithm>
#include <set>

#include "gridfront/framework/exact/blend.hpp"

namespace gridfront::detail {

PointSelection::PointSelection(const ExactTask& task, const BaselineSolver& baseline_solver)
    : task_(task), baseline_solver_(baseline_solver) {
  const std::deque<WeightedSolve>& solves = baseline_solver.solves();
  const std::size_t objectives = baseline_solver.objective_ranges().size();
  for (const WeightedSolve& solve : solves) cuts_.insert(cuts_.end(), solve.cuts().begin(), solve.cuts().end());
  for (std::size_t i = 0; i < objectives; ++i) {
    anchors_.push_back({best_for(solves[baseline_solver.anchor_count() - objectives + i].weights()), status_of(i), i});
  }
  for (std::size_t solve = baseline_solver.anchor_count(); solve < solves.size(); ++solve) {
    Costs shares = solves[solve].weights();
    for (std::size_t i = 0; i < objectives; ++i) shares[i] *= baseline_solver.objective_ranges()[i];
    const auto heaviest = static_cast<std::size_t>(std::ranges::max_element(shares) - shares.begin());
    if (solves[solve].incumbent()) offer({solves[solve].incumbent(), status_of(solve), heaviest});
  }
}

void PointSelection::fill(std::size_t count) {
  constexpr std::size_t max_tries_per_point = 2;  // Ends the search on a front where most blends fail.
  if (anchors_.size() != 2 || !anchors_.front().incumbent) return;
  using Neighbours = std::pair<IncumbentPtr, IncumbentPtr>;
  std::set<Neighbours> tried;
  while (interior_.size() + 2 < count && tried.size() < max_tries_per_point * count && !task_.stop.is_reached()) {
    Neighbours widest;
    double widest_area = 0;
    for (std::size_t i = 0; i <= interior_.size(); ++i) {
      const Neighbours neighbours((i == 0 ? anchors_.front() : interior_[i - 1]).incumbent,
                                  (i == interior_.size() ? anchors_.back() : interior_[i]).incumbent);
      const Costs sides = scaled_distance(*neighbours.first, *neighbours.second);
      if (-sides[0] * sides[1] <= widest_area || tried.contains(neighbours)) continue;
      widest = neighbours;
      widest_area = -sides[0] * sides[1];
    }
    if (widest_area == 0) return;
    tried.insert(widest);
    bisect(*widest.first, *widest.second);
  }
}

ExactPoint::Status PointSelection::status_of(std::size_t solve) const {
  if (baseline_solver_.solves()[solve].state() == WeightedSolve::State::failed) return ExactPoint::Status::failed;
  return baseline_solver_.needs_work(solve) ? ExactPoint::Status::time_limit : ExactPoint::Status::feasible;
}

IncumbentPtr PointSelection::best_for(const Costs& weights) const {
  IncumbentPtr best;
  for (const WeightedSolve& solve : baseline_solver_.solves()) {
    const IncumbentPtr& found = solve.incumbent();
    if (found && (!best || weighted_cost(weights, found->costs) < weighted_cost(weights, best->costs))) best = found;
  }
  return best;
}

Costs PointSelection::scaled_distance(const Incumbent& from, const Incumbent& to) const {
  Costs distance = to.costs;
  for (std::size_t i = 0; i < distance.size(); ++i)
    distance[i] = (distance[i] - from.costs[i]) / baseline_solver_.objective_ranges()[i];
  return distance;
}

bool PointSelection::offer(const Entry& entry) {
  // Points within this share of the range in every objective count as one. The cuts of both are still used.
  constexpr double min_separation = 1e-3;
  const auto weakly_dominates = [&](const Entry& better, const Entry& worse) {
    const Costs distance = scaled_distance(*better.incumbent, *worse.incumbent);
    return std::ranges::min(distance) >= (std::ranges::max(distance) < min_separation ? -min_separation : -optimal_gap);
  };
  const auto dominates_entry = [&](const Entry& other) { return weakly_dominates(other, entry); };
  if (std::ranges::any_of(anchors_, dominates_entry) || std::ranges::any_of(interior_, dominates_entry)) return false;
  std::erase_if(interior_, [&](const Entry& other) { return weakly_dominates(entry, other); });
  interior_.push_back(entry);
  std::ranges::sort(interior_, {}, [](const Entry& each) { return each.incumbent->costs; });
  return true;
}

void PointSelection::bisect(const Incumbent& from, const Incumbent& to) {
  const Costs sides = scaled_distance(from, to);
  // The weights that are normal to the chord between the two points rank the blends.
  const Costs normal = {-sides[1] / baseline_solver_.objective_ranges()[0],
                        sides[0] / baseline_solver_.objective_ranges()[1]};
  std::vector<IncumbentPtr> found = blends(task_, from, to);
  std::ranges::stable_sort(found, {}, [&](const IncumbentPtr& each) { return weighted_cost(normal, each->costs); });
  for (const IncumbentPtr& each : found) {
    if (offer({each, ExactPoint::Status::feasible, -sides[1] >= sides[0] ? std::size_t{0} : 1})) return;
  }
}

}  // namespace gridfront::detail
