#pragma once

#include <limits>
#include <memory>
#include <vector>

namespace gridfront {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// Objective values, all to be minimised.
using Costs = std::vector<double>;

/// An evaluated candidate. If its evaluation gave a NaN or an infinity, its costs and violation are all +infinity.
struct Solution {
  std::vector<double> variables;
  Costs costs;
  double violation = 0;

  [[nodiscard]] bool feasible() const { return violation == 0; }
};

/// Solutions never change once scored. Populations and archives therefore share them instead of copying thousands of
/// genes, and none can hold one design with another's scores.
using SolutionPtr = std::shared_ptr<const Solution>;
using Population = std::vector<SolutionPtr>;

}  // namespace gridfront
