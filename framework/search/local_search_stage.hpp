#pragma once

#include "gridfront/framework/config/option.hpp"
#include "gridfront/framework/search/driver.hpp"

namespace gridfront::detail {

/// The upper bound of a weight in a LocalSearchRequest. Variables need finite bounds, and no real range is so small.
inline constexpr double max_local_search_weight = 1e30;

/// Declares `polish`: the share of the budget that local search may use. Every algorithm gets this option, unless it
/// declares it with a default of its own.
[[nodiscard]] Option local_search_option(double default_share = 0.3);

/// Decides when a run has its front polished, and with how much of its budget. A few solutions are tried first. If they
/// gain next to nothing, the algorithm gets the rest of the budget back.
class LocalSearchStage {
 public:
  LocalSearchStage(const Problem& problem, const SearchSettings& settings, std::size_t batch_size);

  /// The next batch: solutions with their polish set, and still with their old costs. Empty on the algorithm's turn.
  [[nodiscard]] Population take_batch(SearchState& state) const;

  /// Returns the evaluations that the batch has cost.
  std::size_t settle(const Population& before, const Population& after, SearchState& state) const;

  /// The share of its own evaluations that the algorithm has spent. It falls once if the reserve comes back.
  [[nodiscard]] double progress(const SearchState& state) const;

 private:
  [[nodiscard]] std::size_t reserve_for(const SearchState& state) const;
  [[nodiscard]] std::size_t solutions_in(const SearchState& state, std::size_t evaluations) const;
  [[nodiscard]] Population plan(const SearchState& state) const;

  const SearchSettings& settings_;
  std::size_t objectives_;
  std::size_t least_;
  std::size_t most_;
  std::size_t batch_size_;
};

}  // namespace gridfront::detail
