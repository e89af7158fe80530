#pragma once

#include <array>
#include <vector>

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail::problems {

/// Money over time. Payments fall at the end of each year.
struct Finance {
  double interest_rate = 0;
  std::size_t project_years = 1;

  /// What a payment in that year is worth now.
  [[nodiscard]] double discount(double year) const;
  /// What 1 in each year of the project is worth now. Its inverse is the capital recovery factor.
  [[nodiscard]] double annuity_factor() const;
};

/// Declares `interest_rate` and `project_years`.
[[nodiscard]] std::vector<Option> finance_keys();
[[nodiscard]] Finance read_finance(const Config& problem);

/// What one unit of equipment costs.
struct UnitCost {
  double capital = 0;
  double upkeep_per_year = 0;
  double replacement = 0;
  double life_years = 0;
  double salvage = 0;      ///< What it fetches at the project's end.
  double net_present = 0;  ///< Given instead of all those.
};

/// Its net present cost in parts, named by present_cost_names. Salvage is negative.
using PresentCost = std::array<double, 5>;
inline constexpr std::array present_cost_names = {"capital", "upkeep", "replacement", "salvage", "as given"};

/// Declares `cost`.
[[nodiscard]] Option unit_cost_option();
[[nodiscard]] UnitCost read_unit_cost(const Config& cost, const Finance& finance);
[[nodiscard]] PresentCost present_cost(const UnitCost& cost, const Finance& finance);

}  // namespace gridfront::detail::problems
