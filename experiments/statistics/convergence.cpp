#include "gridfront/experiments/statistics/convergence.hpp"

#include <algorithm>

#include "gridfront/framework/search/driver.hpp"

namespace gridfront::detail::experiments {

Convergence convergence_of(const std::vector<IndicatorHistory>& runs, std::size_t budget, Sense sense) {
  std::map<std::size_t, std::size_t> last_by_interval;
  for (const IndicatorHistory& run : runs) {
    for (const auto& [evaluations, value] : run) {
      std::size_t& last =
          last_by_interval[evaluations * SearchSettings().history_points / std::max<std::size_t>(budget, 1)];
      last = std::max(last, evaluations);
    }
  }
  Convergence convergence;
  for (const auto& [interval, evaluations] : last_by_interval) {
    std::vector<double> sample;
    for (const IndicatorHistory& run : runs) {
      if (const auto later = run.upper_bound(evaluations); later != run.begin())
        sample.push_back(std::prev(later)->second);
    }
    convergence.evaluations.push_back(static_cast<double>(evaluations));
    convergence.summaries.push_back(FiveNumberSummary::of(sample, sense));
  }
  return convergence;
}

}  // namespace gridfront::detail::experiments
