#include "gridfront/problems/expansion/trace.hpp"

#include "gridfront/problems/common/traces.hpp"

namespace gridfront::detail::problems::expansion {
namespace {

using Series = NetworkOperation::Series;

void add_to(Series& sum, double factor, const Series& series) {
  for (std::size_t step = 0; step < sum.size(); ++step) sum[step] += factor * series[step];
}

/// Converts usable energy to stored energy, by adding the floor that the depth of discharge leaves unused.
Series stored_kwh(const Installation& battery, Series level_kwh) {
  for (double& kwh : level_kwh) kwh += battery.energy_kwh - battery.usable_kwh();
  return level_kwh;
}

/// For each bus, the net demand of the bus and its descendants, which is the flow on the line from its parent.
std::vector<Series> line_flows_kw(const DistributionSystem& system, const NetworkScenario& scenario,
                                  const Portfolio& portfolio, const NetworkOperation& operation) {
  const std::vector<Network::Bus>& buses = system.network.buses;
  std::vector<Series> drawn_kw(buses.size(), Series(scenario.horizon.steps));
  for (std::size_t i = 0; i < scenario.loads.size(); ++i) {
    add_to(drawn_kw[scenario.loads[i].bus], 1, scenario.loads[i].power_kw);
    add_to(drawn_kw[scenario.loads[i].bus], -1, operation.shed_kw[i]);
  }
  for (std::size_t i = 0; i < scenario.sources.size(); ++i)
    add_to(drawn_kw[scenario.sources[i].bus], -1, operation.source_kw[i]);
  for (std::size_t i = 0; i < system.generators.size(); ++i)
    add_to(drawn_kw[system.generators[i].bus], -1, operation.generator_kw[i]);
  for (std::size_t i = 0; i < portfolio.batteries.size(); ++i)
    add_to(drawn_kw[portfolio.batteries[i].site.bus], 1, operation.battery_kw[i]);
  for (std::size_t bus = buses.size(); --bus > 0;) add_to(drawn_kw[buses[bus].parent], 1, drawn_kw[bus]);
  return drawn_kw;
}

}  // namespace

Table network_trace(const DistributionSystem& system, const NetworkScenario& scenario, const Portfolio& portfolio,
                    const NetworkOperation& operation) {
  Table table = step_columns(scenario.horizon);
  table.push_back({"import_price", scenario.grid.import_price});
  for (std::size_t i = 0; i < scenario.loads.size(); ++i)
    table.insert(table.end(), {{scenario.loads[i].name + "_load_kw", scenario.loads[i].power_kw},
                               {scenario.loads[i].name + "_unserved_kw", operation.shed_kw[i]}});
  for (std::size_t i = 0; i < scenario.sources.size(); ++i)
    table.insert(table.end(), {{scenario.sources[i].name + "_output_kw", scenario.sources[i].power_kw},
                               {scenario.sources[i].name + "_used_kw", operation.source_kw[i]}});
  for (std::size_t i = 0; i < system.generators.size(); ++i)
    table.push_back({system.generators[i].name + "_generated_kw", operation.generator_kw[i]});
  for (std::size_t i = 0; i < portfolio.batteries.size(); ++i) {
    const Installation& battery = portfolio.batteries[i];
    if (battery.power_kw == 0) continue;
    const std::string name =
        system.technologies[battery.site.technology].name + "_at_" + system.network.buses[battery.site.bus].name;
    table.insert(table.end(), {{name + "_kw", operation.battery_kw[i]},
                               {name + "_level_kwh", stored_kwh(battery, operation.level_kwh[i])}});
  }
  table.push_back({"grid_kw", operation.grid_kw});
  std::vector<Series> flows_kw = line_flows_kw(system, scenario, portfolio, operation);
  for (std::size_t bus = 1; bus < flows_kw.size(); ++bus)
    table.push_back({system.network.buses[bus].line + "_flow_kw", std::move(flows_kw[bus])});
  table.push_back({"outage_shed_kw", operation.outage_shed_kw});
  return table;
}

PowerBalance network_balance(const DistributionSystem& system, const NetworkScenario& scenario,
                             const Portfolio& portfolio, const NetworkOperation& operation) {
  using Role = PowerBalance::Role;
  const Series nothing(scenario.horizon.steps);
  PowerBalance balance = start_balance(scenario.horizon, nothing, scenario.grid.import_price);
  Series shed_kw = nothing;
  Series curtailed_kw = nothing;
  for (std::size_t i = 0; i < scenario.loads.size(); ++i) {
    add_to(balance.load_kw, 1, scenario.loads[i].power_kw);
    add_to(shed_kw, 1, operation.shed_kw[i]);
  }
  for (std::size_t i = 0; i < scenario.sources.size(); ++i) {
    balance.flows_kw.push_back({scenario.sources[i].name, scenario.sources[i].power_kw});
    add_to(curtailed_kw, 1, operation.source_kw[i]);
    add_to(curtailed_kw, -1, scenario.sources[i].power_kw);
  }
  for (std::size_t i = 0; i < system.generators.size(); ++i)
    balance.flows_kw.push_back({system.generators[i].name, operation.generator_kw[i]});
  for (std::size_t i = 0; i < portfolio.batteries.size(); ++i) {
    const Installation& battery = portfolio.batteries[i];
    if (battery.power_kw == 0) continue;
    balance.flows_kw.push_back({system.name_of(battery.site), divided(operation.battery_kw[i], -1)});
    balance.states_of_charge.push_back(
        {system.name_of(battery.site), divided(stored_kwh(battery, operation.level_kwh[i]), battery.energy_kwh)});
  }
  balance.flows_kw.insert(balance.flows_kw.end(), {{"grid", operation.grid_kw, Role::exchange},
                                                   {"curtailed", curtailed_kw, Role::curtailed},
                                                   {"unserved", shed_kw, Role::unserved}});
  if (system.outage_probability > 0) {
    balance.reference_loads_kw.push_back({"load served in an outage", balance.load_kw});
    add_to(balance.reference_loads_kw.back().values, -1, operation.outage_shed_kw);
  }
  return balance;
}

}  // namespace gridfront::detail::problems::expansion
