#pragma once

#include <string>
#include <vector>

#include "gridfront/framework/config/option.hpp"

namespace gridfront::detail::problems::expansion {

/// A kind of battery that may be built.
struct Technology {
  /// A deepest discharge that may be chosen, and the cycles that it lasts at that.
  struct Depth {
    double share = 1;
    double cycle_life = 0;
  };

  std::string name;
  double cost_per_kw = 0;
  double cost_per_kwh = 0;  ///< With installation.
  double upkeep_per_kw_year = 0;
  double efficiency = 1;      ///< Of a round trip, all lost on discharge.
  std::vector<Depth> depths;  ///< From the shallowest.

  /// `Amount` is a number, or an Expression in the exact model.
  template <class Amount>
  [[nodiscard]] Amount capital(const Amount& power_kw, const Amount& energy_kwh) const {
    return cost_per_kw * power_kw + cost_per_kwh * energy_kwh;
  }
  template <class Amount>
  [[nodiscard]] Amount yearly_cost(const Amount& power_kw, const Amount& energy_kwh, double annuity_factor) const {
    return capital(power_kw, energy_kwh) / annuity_factor + upkeep_per_kw_year * power_kw;
  }
};

/// Declares `technologies`.
[[nodiscard]] Option technologies_option();
[[nodiscard]] std::vector<Technology> read_technologies(const Config& technologies);

}  // namespace gridfront::detail::problems::expansion
