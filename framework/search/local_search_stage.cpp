#include "gridfront/framework/search/local_search_stage.hpp"

#include <algorithm>
#include <cmath>

#include "gridfront/framework/capabilities/checked.hpp"
#include "gridfront/framework/capabilities/local_search.hpp"
#include "gridfront/framework/pareto/dominance.hpp"
#include "gridfront/framework/pareto/indicators.hpp"

namespace gridfront::detail {
namespace {

constexpr std::size_t trial_size = 16;
constexpr std::size_t later_batch_size = 64;
/// The mean gain of the trials, in shares of the objectives' ranges, from which the rest are polished too.
constexpr double least_gain = 0.004;

/// Moves that many, evenly spaced and with both ends, to the front.
void lead_with_spread(Population& solutions, std::size_t count) {
  for (std::size_t i = 1; i < count && count < solutions.size(); ++i)
    std::swap(solutions[i], solutions[i * (solutions.size() - 1) / (count - 1)]);
}

}  // namespace

Option local_search_option(double default_share) {
  return Option::number("polish", "The largest share of the budget that local search may spend on improving the front")
      .between(0, 0.9)
      .or_default(default_share);
}

LocalSearchStage::LocalSearchStage(const Problem& problem, const SearchSettings& settings, std::size_t batch_size)
    : settings_(settings),
      objectives_(problem.objectives().size()),
      least_(min_local_search_evaluations_of(problem)),
      most_(std::min(4 * least_, LocalSearchRequest::max_evaluations)),
      batch_size_(batch_size) {}

Population LocalSearchStage::take_batch(SearchState& state) const {
  if (least_ == 0) return {};
  const bool is_first = state.local_search_evaluations == 0;
  Population& queue = state.awaiting_local_search;
  if (is_first) queue = plan(state);
  const auto end =
      queue.begin() + static_cast<std::ptrdiff_t>(std::min(queue.size(), is_first ? trial_size : later_batch_size));
  Population batch(queue.begin(), end);
  queue.erase(queue.begin(), end);
  return batch;
}

std::size_t LocalSearchStage::settle(const Population& before, const Population& after, SearchState& state) const {
  std::size_t evaluations = 0;
  double gain = 0;
  for (std::size_t i = 0; i < before.size(); ++i) {
    const LocalSearchRequest polish = LocalSearchRequest::of(before[i]->variables, objectives_);
    evaluations += polish.evaluations;
    for (std::size_t k = 0; k < objectives_ && after[i]->feasible(); ++k)
      gain += polish.weights[k] * (before[i]->costs[k] - after[i]->costs[k]);
  }
  if (state.local_search_evaluations == 0 && gain < least_gain * static_cast<double>(before.size()))
    state.awaiting_local_search.clear();
  state.local_search_evaluations += evaluations;
  return evaluations;
}

double LocalSearchStage::progress(const SearchState& state) const {
  const std::size_t reserve = least_ > 0 && state.local_search_evaluations == 0 ? reserve_for(state) : 0;
  return std::min(1.0, static_cast<double>(state.evaluations) / static_cast<double>(settings_.evaluations - reserve));
}

std::size_t LocalSearchStage::reserve_for(const SearchState& state) const {
  const auto share =
      static_cast<std::size_t>(settings_.local_search_share * static_cast<double>(settings_.evaluations));
  return std::min(share, solutions_in(state, share) * most_);
}

std::size_t LocalSearchStage::solutions_in(const SearchState& state, std::size_t evaluations) const {
  return state.archive.feasible() ? std::min(state.archive.members().size(), evaluations / least_) : 0;
}

/// Empty for as long as the algorithm can have another batch.
Population LocalSearchStage::plan(const SearchState& state) const {
  const std::size_t reserve = reserve_for(state);
  const std::size_t left = settings_.evaluations - state.evaluations;
  const std::size_t count = solutions_in(state, std::min(left, reserve));
  if (count == 0 || left >= reserve + batch_size_) return {};

  Population starts = state.front();
  const Scaling ranges = Scaling::spanning(costs_of(starts));
  lead_with_spread(starts, count);
  starts.resize(count);
  lead_with_spread(starts, trial_size);
  for (SolutionPtr& start : starts) {
    Solution order = *start;
    const std::span<double> own = std::span(order.variables).last(LocalSearchRequest::variable_count(objectives_));
    own.front() = static_cast<double>(std::min(most_, std::min(left, reserve) / count));
    const auto is_best_in = [&](std::size_t k) { return order.costs[k] == ranges.best[k]; };
    bool is_an_end = false;
    for (std::size_t k = 0; k < objectives_; ++k) is_an_end = is_an_end || is_best_in(k);
    for (std::size_t k = 0; k < objectives_; ++k) {
      const double range = ranges.worst[k] - ranges.best[k];
      const double size = range > 0 ? range : std::max(1.0, std::abs(order.costs[k]));
      own[1 + k] = is_an_end && !is_best_in(k) ? 0 : std::min(1 / size, max_local_search_weight);
    }
    start = std::make_shared<Solution>(std::move(order));
  }
  return starts;
}

}  // namespace gridfront::detail
