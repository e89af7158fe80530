// A population's objective values as a normalised matrix, for measuring distances between solutions.
#pragma once

#include <cmath>

#include <Eigen/Core>

#include "gridfront/framework/solution.hpp"

namespace gridfront::detail {

/// Returns a row for each member and a column for each objective, scaled from 0 at the population's best cost to 1 at
/// its worst. A column whose range is 0 or not finite is all 0. The population must not be empty.
[[nodiscard]] inline Eigen::ArrayXXd scaled_costs(const Population& population) {
  const auto members = static_cast<Eigen::Index>(population.size());
  const auto objectives = static_cast<Eigen::Index>(population.front()->costs.size());
  Eigen::ArrayXXd costs(members, objectives);
  for (Eigen::Index member = 0; member < members; ++member) {
    costs.row(member) = Eigen::ArrayXd::Map(population[member]->costs.data(), objectives);
  }
  for (auto column : costs.colwise()) {
    const double best = column.minCoeff();
    const double range = column.maxCoeff() - best;
    if (std::isfinite(range) && range > 0) {
      column = (column - best) / range;
    } else {
      column.setZero();
    }
  }
  return costs;
}

}  // namespace gridfront::detail
