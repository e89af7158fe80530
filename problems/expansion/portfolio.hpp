#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gridfront/problems/expansion/microgrid.hpp"

namespace gridfront::detail::problems::expansion {

/// One battery of a design.
struct Installation {
  Microgrid::BatterySite place;
  double power_kw = 0;  ///< 0 if it is not built.
  double energy_kwh = 0;
  Technology::Depth depth;
  double first_level = 1;  ///< The share of its usable energy at which each horizon starts, and at least ends.
  double margin = 0;       ///< What a kWh sold must gain, in spreads of the price.
  std::span<const double> requests_kw = {};  ///< For each step of each course, in place of the rule.

  [[nodiscard]] double usable_kwh() const { return depth.share * energy_kwh; }
};

/// What a candidate builds, and how it runs that. It refers to the genes that it was decoded from.
struct Portfolio {
  std::vector<Installation> batteries;

  // The rule. A price's rank among the hours around it runs from 0 to 1.
  double sell_rank = 1;
  double buy_rank = 0;
  double reserve = 1;    ///< Times what an outage would need, which is not sold.
  double foresight = 0;  ///< From 0 for an outage in the next hour, to 1 for the worst of the next six.

  std::span<const double> standby_kw = {};  ///< For each slow generator: what it keeps giving, to be ready for more.

  std::span<const double> generator_requests_kw =
      {};  ///< By generator, and then as a battery's; in place of the merit order.
};

/// How genes spell a portfolio.
class PortfolioCode {
 public:
  /// With `slots`, each of that many batteries chooses its place, and all follow the rule. Without, there is a battery
  /// in each place, and a request for each step of each battery and generator.
  PortfolioCode(const Microgrid& microgrid, std::optional<std::size_t> slots);

  [[nodiscard]] bool is_hourly() const { return !slots_; }
  [[nodiscard]] std::vector<Variable> variables() const;
  /// Repairs the design: a second battery in one place is dropped, and all shrink alike to fit the budget.
  [[nodiscard]] Portfolio decode(std::span<const double> genes) const;

  /// The hourly genes before each battery's requests.
  enum HourlyGene : std::size_t { power, hours, depth, first_level, hourly_head };

 private:
  [[nodiscard]] Installation installation(const Microgrid::BatterySite& place, std::span<const double> head,
                                          std::size_t depth_index) const;
  void add_size_variables(const std::string& name, double least_kw, Variable depth_variable,
                          std::vector<Variable>& all) const;

  const Microgrid& microgrid_;
  std::vector<Microgrid::BatterySite> places_;
  std::optional<std::size_t> slots_;
};

}  // namespace gridfront::detail::problems::expansion
