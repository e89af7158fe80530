#pragma once

#include <span>
#include <vector>

#include "gridfront/problems/expansion/portfolio.hpp"
#include "gridfront/problems/expansion/signals.hpp"

namespace gridfront::detail::problems::expansion {

/// One portfolio's sums over a horizon, or their mean for a year.
struct GridTotals {
  double fuel_cost = 0;
  double grid_cost = 0;
  double not_served_kwh = 0;  ///< Expected: in outages by their chance, and while the grid is there.
  double breach_kwh =
      0;  ///< Critical load that is shed, output that has nowhere to go, and levels that are not regained.

  void add(double weight, const GridTotals& other) {
    fuel_cost += weight * other.fuel_cost;
    grid_cost += weight * other.grid_cost;
    not_served_kwh += weight * other.not_served_kwh;
    breach_kwh += weight * other.breach_kwh;
  }
};

/// What one portfolio does in one course. Every series has a value a step.
struct GridOperation {
  using Series = std::vector<double>;

  GridTotals totals;
  std::vector<Series> battery_kw;  ///< Positive is charging.
  std::vector<Series> level_kwh;   ///< Above the depth of discharge.
  std::vector<double> cycles;      ///< Of each battery.
  std::vector<Series> generator_kw;
  std::vector<Series> source_kw;  ///< After curtailment.
  std::vector<Series> shed_kw;    ///< Of each load, while the grid is there.
  Series grid_kw;                 ///< Positive is importing.
  Series outage_shed_kw;          ///< If the grid were gone in this hour.
  Series critical_shed_kw;        ///< The part of that which is critical.
};

/// Runs portfolios of the same code through all courses, one SIMD lane each.
class GridKernel {
 public:
  /// The microgrid must outlive it.
  explicit GridKernel(const Microgrid& microgrid);

  /// The mean year of each.
  [[nodiscard]] std::vector<GridTotals> run(std::span<const Portfolio> portfolios) const;
  /// The same steps for one portfolio, recorded for each course.
  [[nodiscard]] std::vector<GridOperation> operate(const Portfolio& portfolio) const;

 private:
  const Microgrid& microgrid_;
  std::vector<GridSignals> signals_;
};

}  // namespace gridfront::detail::problems::expansion
