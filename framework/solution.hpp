// Evaluated candidates, as algorithms and archives hold them.
#pragma once

#include <limits>
#include <memory>
#include <vector>

namespace gridfront {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// A solution's objectives, all to be minimised. Those that the problem maximises are negated.
using Costs = std::vector<double>;

/// An evaluated candidate. If its evaluation gave a NaN or an infinity, its costs and violation are all +infinity.
/// The exception is a NaN objective of a candidate with a finite, positive violation: that cost is huge but finite.
struct Solution {
  std::vector<double> variables;
  Costs costs;
  double violation = 0;  ///< 0 if it is feasible. Otherwise, how far it misses its constraints.

  [[nodiscard]] bool feasible() const { return violation == 0; }
};

/// A solution never changes once it has been evaluated. Populations and archives can therefore share it, instead of
/// copying thousands of variables.
using SolutionPtr = std::shared_ptr<const Solution>;
using Population = std::vector<SolutionPtr>;

}  // namespace gridfront
