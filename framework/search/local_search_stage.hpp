#pragma once

#include "gridfront/framework/config/option.hpp"
#include "gridfront/framework/search/driver.hpp"

namespace gridfront::detail {

/// The upper bound of a weight in a LocalSearchRequest. Variables need finite bounds, and no real range is so small.
inline constexpr double max_local_search_weight = 1e30;

/// Declares `polish`: the share of the budget that local search may use. Every algorithm gets this option, unless it
/// declares it with a default of its own.
[[nodiscard]] Option local_search_option(double default_share = 0.3);

/// Decides when the search loop applies local search to a run's front, and how much of the budget it gets.
///
/// A share of the budget is reserved. When the algorithm has spent the rest, local search is first tried on a few
/// solutions. If they gain enough, the others follow. If not, the algorithm gets the rest of the reserve back. For a
/// problem without HasLocalSearch, this class does nothing.
class LocalSearchStage {
 public:
  LocalSearchStage(const Problem& problem, const SearchSettings& settings, std::size_t batch_size);

  /// The next solutions to improve, with their LocalSearchRequest set but still with their old costs. Empty if the
  /// algorithm is to make the next generation.
  [[nodiscard]] Population take_batch(SearchState& state) const;

  /// Records the result of a batch from take_batch(), and returns the evaluations that it counts for.
  std::size_t record_batch(const Population& before, const Population& after, SearchState& state) const;

  /// The share of its budget that the algorithm has spent. This falls once if the reserve is given back.
  [[nodiscard]] double progress(const SearchState& state) const;

 private:
  [[nodiscard]] std::size_t reserve_for(const SearchState& state) const;
  [[nodiscard]] std::size_t solutions_in(const SearchState& state, std::size_t evaluations) const;
  [[nodiscard]] Population plan(const SearchState& state) const;

  const SearchSettings& settings_;
  std::size_t objectives_;
  std::size_t min_evaluations_;  ///< The evaluations for one solution's local search, at the least and at the most.
  std::size_t max_evaluations_;
  std::size_t batch_size_;
};

}  // namespace gridfront::detail
