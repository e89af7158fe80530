#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "gridfront/experiments/statistics/comparison.hpp"

namespace gridfront::detail::experiments {

/// One run's indicator, by evaluations.
using Progression = std::map<std::size_t, double>;

/// One algorithm's indicator over its seeds, by evaluations.
struct Convergence {
  std::vector<double> evaluations;
  std::vector<Spread> spreads;
};

/// Runs may take their snapshots at different counts. So each part of the budget gets one point, at its last snapshot,
/// where every run counts with its latest value.
[[nodiscard]] Convergence convergence_of(const std::vector<Progression>& runs, std::size_t budget, Sense sense);

}  // namespace gridfront::detail::experiments
