#include "gridfront/framework/exact/selection.hpp"

#include <algorithm>
#include <set>

#include "gridfront/framework/exact/blend.hpp"

namespace gridfront::detail {

Selection::Selection(const ExactTask& task, const Campaign& campaign) : task_(task), campaign_(campaign) {
  const std::deque<WeightedSolve>& solves = campaign.solves();
  const std::size_t objectives = campaign.spans().size();
  for (const WeightedSolve& solve : solves) cuts_.insert(cuts_.end(), solve.cuts().begin(), solve.cuts().end());
  for (std::size_t i = 0; i < objectives; ++i) {
    ends_.push_back({best_for(solves[campaign.end_count() - objectives + i].weights()), status_of(i), i});
  }
  for (std::size_t solve = campaign.end_count(); solve < solves.size(); ++solve) {
    Costs shares = solves[solve].weights();
    for (std::size_t i = 0; i < objectives; ++i) shares[i] *= campaign.spans()[i];
    const auto heaviest = static_cast<std::size_t>(std::ranges::max_element(shares) - shares.begin());
    if (solves[solve].incumbent()) offer({solves[solve].incumbent(), status_of(solve), heaviest});
  }
}

void Selection::fill(std::size_t count) {
  if (ends_.size() != 2 || !ends_.front().incumbent) return;
  using Gap = std::pair<IncumbentPtr, IncumbentPtr>;
  std::set<Gap> tried;
  while (between_.size() + 2 < count && tried.size() < 2 * count && !task_.cutoff.is_reached()) {
    Gap widest;
    double widest_area = 0;
    for (std::size_t i = 0; i <= between_.size(); ++i) {
      const Gap gap((i == 0 ? ends_.front() : between_[i - 1]).incumbent,
                    (i == between_.size() ? ends_.back() : between_[i]).incumbent);
      const Costs sides = scaled_distance(*gap.first, *gap.second);
      if (-sides[0] * sides[1] <= widest_area || tried.contains(gap)) continue;
      widest = gap;
      widest_area = -sides[0] * sides[1];
    }
    if (widest_area == 0) return;
    tried.insert(widest);
    halve(*widest.first, *widest.second);
  }
}

ExactPoint::Status Selection::status_of(std::size_t solve) const {
  if (campaign_.solves()[solve].state() == WeightedSolve::State::failed) return ExactPoint::Status::failed;
  return campaign_.wants_more(solve) ? ExactPoint::Status::time_limit : ExactPoint::Status::feasible;
}

IncumbentPtr Selection::best_for(const Costs& weights) const {
  IncumbentPtr best;
  for (const WeightedSolve& solve : campaign_.solves()) {
    const IncumbentPtr& found = solve.incumbent();
    if (found && (!best || weighted_cost(weights, found->costs) < weighted_cost(weights, best->costs))) best = found;
  }
  return best;
}

Costs Selection::scaled_distance(const Incumbent& from, const Incumbent& to) const {
  Costs distance = to.costs;
  for (std::size_t i = 0; i < distance.size(); ++i) distance[i] = (distance[i] - from.costs[i]) / campaign_.spans()[i];
  return distance;
}

bool Selection::offer(const Entry& entry) {
  constexpr double too_near = 1e-3;  // To be worth a point of its own. Its cut counts all the same.
  const auto weakly_dominates = [&](const Entry& better, const Entry& worse) {
    const Costs distance = scaled_distance(*better.incumbent, *worse.incumbent);
    return std::ranges::min(distance) >= (std::ranges::max(distance) < too_near ? -too_near : -optimal_gap);
  };
  const auto covers_it = [&](const Entry& other) { return weakly_dominates(other, entry); };
  if (std::ranges::any_of(ends_, covers_it) || std::ranges::any_of(between_, covers_it)) return false;
  std::erase_if(between_, [&](const Entry& other) { return weakly_dominates(entry, other); });
  between_.push_back(entry);
  std::ranges::sort(between_, {}, [](const Entry& each) { return each.incumbent->costs; });
  return true;
}

void Selection::halve(const Incumbent& from, const Incumbent& to) {
  const Costs sides = scaled_distance(from, to);
  const Costs square = {-sides[1] / campaign_.spans()[0], sides[0] / campaign_.spans()[1]};
  std::vector<IncumbentPtr> found = blends(task_, from, to);
  std::ranges::stable_sort(found, {}, [&](const IncumbentPtr& each) { return weighted_cost(square, each->costs); });
  for (const IncumbentPtr& each : found) {
    if (offer({each, ExactPoint::Status::feasible, -sides[1] >= sides[0] ? std::size_t{0} : 1})) return;
  }
}

}  // namespace gridfront::detail
