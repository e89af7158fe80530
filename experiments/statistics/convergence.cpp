#include "gridfront/experiments/statistics/convergence.hpp"

#include <algorithm>

#include "gridfront/framework/search/driver.hpp"

namespace gridfront::detail::experiments {

Convergence convergence_of(const std::vector<Progression>& runs, std::size_t budget, Sense sense) {
  std::map<std::size_t, std::size_t> last_by_part;
  for (const Progression& run : runs) {
    for (const auto& [evaluations, value] : run) {
      std::size_t& last =
          last_by_part[evaluations * SearchSettings().history_points / std::max<std::size_t>(budget, 1)];
      last = std::max(last, evaluations);
    }
  }
  Convergence convergence;
  for (const auto& [part, evaluations] : last_by_part) {
    std::vector<double> sample;
    for (const Progression& run : runs) {
      if (const auto later = run.upper_bound(evaluations); later != run.begin())
        sample.push_back(std::prev(later)->second);
    }
    convergence.evaluations.push_back(static_cast<double>(evaluations));
    convergence.spreads.push_back(Spread::of(sample, sense));
  }
  return convergence;
}

}  // namespace gridfront::detail::experiments
