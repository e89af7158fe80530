// Discounting and the life-cycle cost of equipment, for the problems that choose what to buy.
#pragma once

#include <vector>

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail::problems {

/// The terms on which future payments are discounted. Yearly payments fall at the end of each year.
struct Finance {
  double interest_rate = 0;  ///< Per year, and real (net of inflation): 0.05 is 5 %.
  std::size_t project_years = 1;

  /// The present value of 1 paid after `year` years: (1 + interest_rate)^-year.
  [[nodiscard]] double discount(double year) const;
  /// The present value of 1 paid in every year of the project. Its inverse is the capital recovery factor.
  [[nodiscard]] double annuity_factor() const;
};

/// Declares `interest_rate` and `project_years`.
[[nodiscard]] std::vector<Option> finance_keys();
[[nodiscard]] Finance read_finance(const Config& problem);

/// The costs of one unit of equipment, before discounting.
struct UnitCost {
  double capital = 0;          ///< The purchase cost, paid at the project's start.
  double upkeep_per_year = 0;  ///< Operation and maintenance.
  double replacement = 0;      ///< Paid after every `life_years`, until the project ends.
  double life_years = 0;
  double salvage = 0;      ///< The amount recovered at the project's end.
  double net_present = 0;  ///< A net present cost that the user gives instead of the amounts above.
};

/// Declares the configuration section `cost`.
[[nodiscard]] Option unit_cost_option();
[[nodiscard]] UnitCost read_unit_cost(const Config& cost, const Finance& finance);

}  // namespace gridfront::detail::problems
