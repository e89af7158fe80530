// The simulation kernel of the `offgrid` sizing problem. It steps designs (Sizing) through a scenario under a fixed
// dispatch rule: the load is served by the renewables, then by the battery down to a reserve level, then by the
// generators, and last by the reserve. Surplus power charges the battery, and the remainder is dumped.
#pragma once

#include <span>
#include <vector>

#include "gridfront/problems/offgrid/site.hpp"

namespace gridfront::detail::problems::offgrid {

/// Operating totals over one horizon or one year. `Amount` is double, or Expression in the exact (MILP) model.
template <class Amount>
struct SiteTotals {
  Amount unserved_kwh = 0;
  Amount generated_kwh = 0;  ///< The output of the fuel generators only.
  Amount running_hours = 0;  ///< Summed over all generator units.

  void add(double weight, const SiteTotals& other) {
    unserved_kwh += weight * other.unserved_kwh;
    generated_kwh += weight * other.generated_kwh;
    running_hours += weight * other.running_hours;
  }
  [[nodiscard]] Amount fuel_litres(const OffgridSite::GeneratorSpec& generator_spec) const {
    return generator_spec.litres_per_kwh * generated_kwh + generator_spec.idle_litres_per_hour * running_hours;
  }
};

/// The recorded operation of one design in one scenario. Every series has one value for each time step.
struct SiteOperation {
  SiteTotals<double> totals;
  double first_level_kwh = 0;            ///< The stored energy at the start, including the part below soc_min.
  std::vector<double> load_kw = {};      ///< Includes the appliances.
  std::vector<double> battery_kw = {};   ///< Positive is charging.
  std::vector<double> level_kwh = {};    ///< The stored energy after the step, including the part below soc_min.
  std::vector<double> inverter_kw = {};  ///< Measured on the AC side; positive is from DC to AC.
  std::vector<double> generator_kw = {};
  std::vector<double> running = {};  ///< The number of generator units that run.
  std::vector<double> dumped_kw = {};
  std::vector<double> unserved_kw = {};
};

/// Simulates the designs side by side, one in each SIMD lane, and returns the totals of each over the horizon.
[[nodiscard]] std::vector<SiteTotals<double>> simulate_site(const OffgridSite& site, const SiteScenario& scenario,
                                                            std::span<const Sizing> sizings);

/// Simulates one design with the same code as simulate_site(), and records every time step.
[[nodiscard]] SiteOperation operate_site(const OffgridSite& site, const SiteScenario& scenario, const Sizing& sizing);

}  // namespace gridfront::detail::problems::offgrid
