// An optional capability of a problem (see capabilities.hpp), used after the search to show in the report how a
// solution performs in each season and scenario. A scenario is one possible outcome of the uncertain inputs, such as
// load and weather. In each method, `variables` are the decision variables of the solution.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "gridfront/framework/problem.hpp"

namespace gridfront {

/// The capability of a problem to give a solution's objectives for each season or scenario, and to test the solution
/// out of sample. Override the methods that apply.
class HasBreakdown {
 public:
  /// The objectives in one season or one scenario.
  struct Item {
    std::string name;
    double weight = 0;               ///< A season's length in hours, or a scenario's probability.
    std::vector<double> objectives;  ///< In the problem's order and units, and not negated.
    bool is_feasible = true;         ///< Whether the solution meets the constraints in this scenario.
  };

  virtual ~HasBreakdown() = default;

  /// Items named "spring", "summer", "autumn" and "winter" for the seasons that the horizon has, and then "all".
  [[nodiscard]] virtual std::vector<Item> by_season(std::span<const double> /*variables*/) const { return {}; }

  /// An item for each scenario that the search uses.
  [[nodiscard]] virtual std::vector<Item> by_scenario(std::span<const double> /*variables*/) const { return {}; }

  /// The same problem, with the same variables and objectives, on scenarios that the search never sees. The solutions
  /// of each run's final front are evaluated on it, as an out-of-sample test. The returned problem must live as long as
  /// this one. Null if there are no such scenarios.
  [[nodiscard]] virtual const Problem* unseen() const { return nullptr; }
};

}  // namespace gridfront
