#include "gridfront/problems/offgrid/trace.hpp"

#include <algorithm>

#include "gridfront/problems/common/traces.hpp"

namespace gridfront::detail::problems::offgrid {
namespace {

/// Adds a daily profile to every day of a series.
std::vector<double> plus_daily_profile(std::vector<double> series_kw, const std::vector<double>& day_kw) {
  for (std::size_t step = 0; step < series_kw.size(); ++step) series_kw[step] += day_kw[step % day_kw.size()];
  return series_kw;
}

}  // namespace

std::vector<double> output_kw(const SiteScenario& scenario, const Sizing& sizing, std::size_t source) {
  std::vector<double> power_kw = scenario.sources[source].power_kw;
  for (double& kw : power_kw) kw *= sizing.units[source];
  return power_kw;
}

std::vector<double> usual_load_kw(const OffgridSite& site, const SiteScenario& scenario) {
  std::vector<int> starts(site.appliances.size());
  std::ranges::transform(site.appliances, starts.begin(), &Appliance::usual_start);
  return plus_daily_profile(scenario.load_kw, site.appliance_day_kw(starts));
}

Table site_trace(const OffgridSite& site, const SiteScenario& scenario, const Sizing& sizing,
                 const SiteOperation& operation) {
  Table table = step_columns(scenario.horizon);
  table.push_back({"load_kw", operation.load_kw});
  for (std::size_t i = 0; i < site.appliances.size(); ++i) {
    std::vector<double> day_kw(site.day_steps());
    site.appliances[i].add_run(sizing.starts[i], scenario.horizon, day_kw);
    table.push_back({site.appliances[i].name + "_load_kw",
                     plus_daily_profile(std::vector<double>(scenario.horizon.steps), day_kw)});
  }
  for (std::size_t i = 0; i < scenario.sources.size(); ++i)
    table.push_back({scenario.sources[i].name + "_output_kw", output_kw(scenario, sizing, i)});
  table.insert(table.end(), {{"battery_kw", operation.battery_kw},
                             {"battery_level_kwh", operation.level_kwh},
                             {"inverter_kw", operation.inverter_kw}});
  if (site.has_generator())
    table.insert(table.end(), {{"generator_kw", operation.generator_kw}, {"generators_running", operation.running}});
  table.insert(table.end(), {{"dumped_kw", operation.dumped_kw}, {"unserved_kw", operation.unserved_kw}});
  return table;
}

PowerBalance site_balance(const OffgridSite& site, const SiteScenario& scenario, const Sizing& sizing,
                          const SiteOperation& operation) {
  using Role = PowerBalance::Role;
  PowerBalance balance = start_balance(scenario.horizon, operation.load_kw);
  for (std::size_t i = 0; i < scenario.sources.size(); ++i)
    balance.flows_kw.push_back({scenario.sources[i].name, output_kw(scenario, sizing, i)});
  std::vector<double> loss_kw = operation.inverter_kw;
  for (double& kw : loss_kw) kw *= 1 - (kw > 0 ? 1 / site.inverter_efficiency : site.inverter_efficiency);
  balance.flows_kw.insert(balance.flows_kw.end(), {{"battery", divided(operation.battery_kw, -1)},
                                                   {"generator", operation.generator_kw},
                                                   {"inverter loss", std::move(loss_kw), Role::exchange},
                                                   {"dumped", divided(operation.dumped_kw, -1), Role::curtailed},
                                                   {"unserved", operation.unserved_kw, Role::unserved}});
  if (const double full_kwh = sizing.units[site.battery_index()] * site.battery_spec.capacity_kwh; full_kwh > 0)
    balance.states_of_charge.push_back({"battery", divided(operation.level_kwh, full_kwh)});
  if (std::vector<double> usual_kw = usual_load_kw(site, scenario); usual_kw != operation.load_kw)
    balance.reference_loads_kw.push_back({"load without demand response", std::move(usual_kw)});
  return balance;
}

}  // namespace gridfront::detail::problems::offgrid
