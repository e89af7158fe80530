#include "gridfront/problems/expansion/description.hpp"

namespace gridfront::detail::problems::expansion {

Design portfolio_design(const DistributionSystem& system, const Portfolio& portfolio,
                        std::span<const NetworkOperation> operations) {
  NetworkTotals year;
  std::vector<double> cycles(portfolio.batteries.size());
  for (std::size_t i = 0; i < operations.size(); ++i) {
    const double weight = yearly_weight(system.scenarios[i], system.scenarios[i].horizon);
    year.add(weight, operations[i].totals);
    for (std::size_t slot = 0; slot < cycles.size(); ++slot) cycles[slot] += weight * operations[i].cycles[slot];
  }
  Design design{"annual cost"};
  const double annuity_factor = system.finance.annuity_factor();
  double capital = 0;
  double investment = 0;
  for (std::size_t slot = 0; slot < cycles.size(); ++slot) {
    const Installation& battery = portfolio.batteries[slot];
    if (battery.power_kw == 0) continue;
    const Technology& technology = system.technologies[battery.site.technology];
    const std::string name = system.name_of(battery.site);
    const double own_capital = technology.capital(battery.power_kw, battery.energy_kwh);
    design.sizes.insert(design.sizes.end(),
                        {{name, "power", battery.power_kw, "kW"}, {name, "energy", battery.energy_kwh, "kWh"}});
    design.costs.insert(design.costs.end(), {{name, "capital", own_capital / annuity_factor},
                                             {name, "upkeep", technology.upkeep_per_kw_year * battery.power_kw}});
    design.facts.insert(design.facts.end(),
                        {{name, "depth of discharge", battery.depth.share}, {name, "cycles", cycles[slot], "a year"}});
    if (cycles[slot] > 0)
      design.facts.push_back({name, "worn out after", battery.depth.cycle_life / cycles[slot], "years"});
    capital += own_capital;
    investment += technology.yearly_cost(battery.power_kw, battery.energy_kwh, annuity_factor);
  }
  design.costs.insert(design.costs.end(), {{"generators", "fuel", year.fuel_cost},
                                           {"grid", "exchange", year.grid_cost},
                                           {"loads", "lost load", system.value_of_lost_load * year.not_served_kwh}});
  design.facts.insert(design.facts.end(), {{"", "capital", capital},
                                           {"", "investment with upkeep", investment, "a year"},
                                           {"", "not served", year.not_served_kwh, "kWh a year"}});
  return design;
}

}  // namespace gridfront::detail::problems::expansion
