// Battery technologies of the `expansion` problem, which chooses batteries to add to a distribution network.
#pragma once

#include <string>
#include <vector>

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail::problems::expansion {

/// The costs, efficiency and cycle life of one kind of battery, such as lead-acid.
struct Technology {
  /// A maximum depth of discharge that a design may choose, with the battery's life at that depth.
  struct Depth {
    double share = 1;       ///< The usable share of the rated energy.
    double cycle_life = 0;  ///< The number of cycles until the battery is worn out.
  };

  std::string name;
  double cost_per_kw = 0;
  double cost_per_kwh = 0;        ///< Includes installation.
  double upkeep_per_kw_year = 0;  ///< The yearly operation and maintenance cost of a kW of rated power.
  double efficiency = 1;          ///< The round-trip efficiency; the whole loss is applied on discharge.
  std::vector<Depth> depths;      ///< Sorted from shallowest to deepest.

  /// The capital cost of a battery. `Amount` is double, or Expression in the exact (MILP) model.
  template <class Amount>
  [[nodiscard]] Amount capital(const Amount& power_kw, const Amount& energy_kwh) const {
    return cost_per_kw * power_kw + cost_per_kwh * energy_kwh;
  }
  /// The annualised capital cost plus a year's upkeep. `annuity_factor` is 1 / (capital recovery factor).
  template <class Amount>
  [[nodiscard]] Amount yearly_cost(const Amount& power_kw, const Amount& energy_kwh, double annuity_factor) const {
    return capital(power_kw, energy_kwh) / annuity_factor + upkeep_per_kw_year * power_kw;
  }
};

/// Declares the configuration key `technologies`.
[[nodiscard]] Option technologies_option();
[[nodiscard]] std::vector<Technology> read_technologies(const Config& technologies);

}  // namespace gridfront::detail::problems::expansion
