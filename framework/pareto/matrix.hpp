#pragma once

#include <Eigen/Core>

#include "gridfront/framework/solution.hpp"

namespace gridfront::detail {

/// A population's costs, a row a member, with each objective scaled from 0 at its best to 1 at its worst. An objective
/// without a finite range is all 0.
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
