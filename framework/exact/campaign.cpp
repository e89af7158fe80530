#include "gridfront/framework/exact/campaign.hpp"

#include <algorithm>
#include <cmath>

#include "gridfront/framework/errors.hpp"
#include "gridfront/framework/exact/infeasibility.hpp"
#include "gridfront/framework/exact/spread.hpp"
#include "gridfront/framework/search/threads.hpp"

namespace gridfront::detail {
namespace {

/// Of the range; about what an interior point method reaches.
constexpr double closed_gap = 1e-7;
/// Until it has cost this effort, a solve goes on past the wanted gap. Small models so end at their optimum.
constexpr double free_effort = 1e6;
/// For the solves that give the front's ends: enough for one pass over a year.
constexpr double free_effort_at_ends = 5e6;
/// Of the other objectives' ranges, once an end is proven in its own.
constexpr double gap_of_ties = 0.05;

}  // namespace

Campaign::Campaign(const ExactTask& task, const BaselineSettings& settings, const BaselineObserver& observer)
    : task_(task),
      settings_(settings),
      observer_(observer),
      objectives_(task.problem.objectives().size()),
      do_nothing_(task.model.do_nothing ? task.evaluate(*task.model.do_nothing) : nullptr),
      spans_(objectives_, 1.0),
      stakes_(spans_) {}

void Campaign::run() {
  solve_ends();
  advance(end_count() - objectives_, end_count());
  solve_between();
  for (bool is_open = true; is_open && !task_.cutoff.is_reached();) {
    is_open = advance(0, end_count());
    is_open = advance(end_count(), solves_.size()) || is_open;
  }
}

double Campaign::wanted_gap(std::size_t solve) const {
  if (solve >= end_count()) return settings_.gap_between;
  // The weight that breaks ties is far below the usual gap, so that would accept any value of the other objectives.
  const bool has_only_ties_left =
      solve >= objectives_ && solves_[solve - objectives_].gap() <= closed_gap * stakes_[solve - objectives_];
  return has_only_ties_left ? std::min(settings_.gap, tie_weight * gap_of_ties) : settings_.gap;
}

bool Campaign::wants_more(std::size_t solve) const {
  const WeightedSolve& each = solves_[solve];
  if (each.state() != WeightedSolve::State::open) return false;
  if (each.relaxed_costs().empty()) return true;
  const double gap = each.gap() / weighted_cost(each.weights(), stakes_);
  const bool gives_end = solve < end_count() && solve + objectives_ >= end_count();
  return gap > closed_gap &&
         (gap > wanted_gap(solve) || each.effort_after_next_step() <= (gives_end ? free_effort_at_ends : free_effort));
}

void Campaign::solve_ends() {
  for (const double others : {0.0, tie_weight}) {
    const std::size_t first = solves_.size();
    if (first == end_count()) return;
    for (std::size_t objective = 0; objective < objectives_; ++objective) {
      Costs weights(objectives_, others);
      weights[objective] = 1 - others * static_cast<double>(objectives_ - 1);
      add(std::move(weights));
    }
    advance(first, solves_.size());
    if (first == 0) measure_spans();
  }
}

void Campaign::solve_between() {
  const std::size_t end = end_count() + std::max(settings_.points, objectives_) - objectives_;
  while (objectives_ > 1 && solves_.size() < end && !task_.cutoff.is_reached()) {
    std::vector<Support> supports;
    for (std::size_t solve = objectives_; solve < solves_.size(); ++solve) {
      if (solves_[solve].relaxed_costs().empty()) return;
      Support& support = supports.emplace_back(Support{solves_[solve].weights(), solves_[solve].relaxed_costs()});
      for (std::size_t i = 0; i < objectives_; ++i) {
        support.weights[i] *= spans_[i];
        support.costs[i] /= spans_[i];
      }
    }
    const std::size_t first = solves_.size();
    for (Costs& weights : next_weights(std::move(supports), end - first)) add(std::move(weights));
    if (!advance(first, solves_.size())) return;
  }
}

/// From each objective's bound to its worst among the solutions so far.
void Campaign::measure_spans() {
  for (std::size_t i = 0; i < objectives_; ++i) {
    const double bound = floor_of(solves_[i].cuts(), i, Costs(objectives_, infinity));
    double worst = do_nothing_ ? do_nothing_->costs[i] : bound;
    for (const WeightedSolve& solve : solves_) {
      if (solve.incumbent()) worst = std::max(worst, solve.incumbent()->costs[i]);
    }
    const bool has_range = (do_nothing_ || objectives_ > 1) && worst > bound && differ(worst, bound);
    spans_[i] = has_range ? worst - bound : std::max(1.0, std::abs(bound));
    const bool is_inflated = std::abs(bound) > 1 && spans_[i] > 100 * std::abs(bound);
    stakes_[i] = is_inflated ? std::abs(bound) : spans_[i];
  }
}

/// It starts from the best solution so far, and makes ratios linear at the best relaxation so far.
void Campaign::add(Costs scaled_weights) {
  Costs weights = std::move(scaled_weights);
  for (std::size_t i = 0; i < objectives_; ++i) weights[i] /= spans_[i];
  IncumbentPtr start = do_nothing_;
  Costs guess;
  for (const WeightedSolve& solve : solves_) {
    const auto is_better = [&](const Costs& one, const Costs& other) {
      return weighted_cost(weights, one) < weighted_cost(weights, other);
    };
    if (solve.incumbent() && (!start || is_better(solve.incumbent()->costs, start->costs))) start = solve.incumbent();
    if (!solve.relaxed_costs().empty() && (guess.empty() || is_better(solve.relaxed_costs(), guess)))
      guess = solve.relaxed_costs();
  }
  if (guess.empty()) guess = start ? start->costs : Costs(objectives_);
  solves_.emplace_back(task_, std::move(weights), std::move(guess), std::move(start));
}

bool Campaign::advance(std::size_t first, std::size_t end) {
  std::vector<std::size_t> open;
  for (std::size_t solve = first; solve < end; ++solve) {
    if (wants_more(solve)) open.push_back(solve);
  }
  parallel_for(open.size(), [&](std::size_t i) {
    WeightedSolve& solve = solves_[open[i]];
    const bool is_costly = solve.effort_after_next_step() > free_effort;
    solve.advance(is_costly ? wanted_gap(open[i]) * weighted_cost(solve.weights(), stakes_) / 2 : 0);
    if (observer_) observer_();
  });
  if (std::ranges::count(solves_, WeightedSolve::State::infeasible, &WeightedSolve::state) > 0) {
    throw InputError(explain_infeasibility(task_.model, *task_.solver, task_.cutoff));
  }
  // An objective alone leaves much undecided, which makes it slow to refine; its twin with ties broken finds the
  // solutions.
  for (std::size_t i = 0; i + objectives_ < std::min(end_count(), solves_.size()); ++i)
    solves_[i].offer(solves_[i + objectives_].incumbent());
  return !open.empty();
}

}  // namespace gridfront::detail
