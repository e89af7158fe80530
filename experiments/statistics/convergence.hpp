// Summarises how an algorithm's quality indicator improves during the search, over all its seeds.
#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "gridfront/experiments/statistics/comparison.hpp"

namespace gridfront::detail::experiments {

/// One run's indicator value at each of its snapshots, keyed by the number of evaluations spent. A snapshot is a copy
/// of the run's front that was taken during the search.
using IndicatorHistory = std::map<std::size_t, double>;

/// A convergence curve: `summaries[i]` is the indicator's distribution over the seeds after `evaluations[i]`
/// evaluations.
struct Convergence {
  std::vector<double> evaluations;
  std::vector<FiveNumberSummary> summaries;
};

/// Runs may take their snapshots at different evaluation counts. The evaluation budget is therefore cut into equal
/// intervals, and the curve has one point at the last snapshot in each. There, each run contributes its latest value.
/// `runs` has one history for each seed, `budget` is the evaluations of a whole run, and `sense` says whether more or
/// less of the indicator is better.
[[nodiscard]] Convergence convergence_of(const std::vector<IndicatorHistory>& runs, std::size_t budget, Sense sense);

}  // namespace gridfront::detail::experiments
