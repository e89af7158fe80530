#include "gridfront/framework/search/local_search_stage.hpp"

#include <algorithm>
#include <cmath>

#include "gridfront/framework/capabilities/checked.hpp"
#include "gridfront/framework/capabilities/local_search.hpp"
#include "gridfront/framework/pareto/dominance.hpp"
#include "gridfront/framework/pareto/indicators.hpp"

namespace gridfront::detail {
namespace {

/// Enough solutions to judge the gain along the whole front, at little cost if there is none.
constexpr std::size_t trial_size = 16;
/// One block of the search loop, so that a stop or a checkpoint need not wait long.
constexpr std::size_t later_batch_size = 64;
/// A solution gets at most this multiple of the problem's minimum, so that a small front does not use up the reserve.
constexpr std::size_t max_effort_factor = 4;
/// Local search goes on only if the trials gain this share of the objectives' ranges on average. It is a heuristic
/// threshold, below which the algorithm is likely to make better use of the evaluations.
constexpr double min_gain = 0.004;

/// Moves `count` evenly spaced solutions, with the first and the last, to the start of the list.
void move_spread_to_start(Population& solutions, std::size_t count) {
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
      min_evaluations_(min_local_search_evaluations_of(problem)),
      max_evaluations_(std::min(max_effort_factor * min_evaluations_, LocalSearchRequest::max_evaluations)),
      batch_size_(batch_size) {}

Population LocalSearchStage::take_batch(SearchState& state) const {
  if (min_evaluations_ == 0) return {};
  const bool is_first = state.local_search_evaluations == 0;
  Population& queue = state.awaiting_local_search;
  if (is_first) queue = plan(state);
  const auto end =
      queue.begin() + static_cast<std::ptrdiff_t>(std::min(queue.size(), is_first ? trial_size : later_batch_size));
  Population batch(queue.begin(), end);
  queue.erase(queue.begin(), end);
  return batch;
}

std::size_t LocalSearchStage::record_batch(const Population& before, const Population& after,
                                           SearchState& state) const {
  std::size_t evaluations = 0;
  double gain = 0;
  for (std::size_t i = 0; i < before.size(); ++i) {
    const LocalSearchRequest polish = LocalSearchRequest::of(before[i]->variables, objectives_);
    evaluations += polish.evaluations;
    for (std::size_t k = 0; k < objectives_ && after[i]->feasible(); ++k)
      gain += polish.weights[k] * (before[i]->costs[k] - after[i]->costs[k]);
  }
  if (state.local_search_evaluations == 0 && gain < min_gain * static_cast<double>(before.size()))
    state.awaiting_local_search.clear();
  state.local_search_evaluations += evaluations;
  return evaluations;
}

double LocalSearchStage::progress(const SearchState& state) const {
  const std::size_t reserve = min_evaluations_ > 0 && state.local_search_evaluations == 0 ? reserve_for(state) : 0;
  return std::min(1.0, static_cast<double>(state.evaluations) / static_cast<double>(settings_.evaluations - reserve));
}

std::size_t LocalSearchStage::reserve_for(const SearchState& state) const {
  const auto share =
      static_cast<std::size_t>(settings_.local_search_share * static_cast<double>(settings_.evaluations));
  return std::min(share, solutions_in(state, share) * max_evaluations_);
}

std::size_t LocalSearchStage::solutions_in(const SearchState& state, std::size_t evaluations) const {
  return state.archive.feasible() ? std::min(state.archive.members().size(), evaluations / min_evaluations_) : 0;
}

/// The solutions to improve, with their requests. Empty while the budget outside the reserve allows another generation.
Population LocalSearchStage::plan(const SearchState& state) const {
  const std::size_t reserve = reserve_for(state);
  const std::size_t left = settings_.evaluations - state.evaluations;
  const std::size_t count = solutions_in(state, std::min(left, reserve));
  if (count == 0 || left >= reserve + batch_size_) return {};

  Population starts = state.front();
  const Scaling ranges = Scaling::spanning(costs_of(starts));
  move_spread_to_start(starts, count);
  starts.resize(count);
  move_spread_to_start(starts, trial_size);
  for (SolutionPtr& start : starts) {
    Solution requested = *start;
    const std::span<double> own = std::span(requested.variables).last(LocalSearchRequest::variable_count(objectives_));
    own.front() = static_cast<double>(std::min(max_evaluations_, std::min(left, reserve) / count));
    const auto is_best_in = [&](std::size_t k) { return requested.costs[k] == ranges.best[k]; };
    // A solution that is best in some objectives is improved in those alone, which extends the front.
    bool is_an_end = false;
    for (std::size_t k = 0; k < objectives_; ++k) is_an_end = is_an_end || is_best_in(k);
    for (std::size_t k = 0; k < objectives_; ++k) {
      const double range = ranges.worst[k] - ranges.best[k];
      const double size = range > 0 ? range : std::max(1.0, std::abs(requested.costs[k]));
      own[1 + k] = is_an_end && !is_best_in(k) ? 0 : std::min(1 / size, max_local_search_weight);
    }
    start = std::make_shared<Solution>(std::move(requested));
  }
  return starts;
}

}  // namespace gridfront::detail
