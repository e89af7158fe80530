#include "gridfront/problems/expansion/trace.hpp"

#include "gridfront/problems/common/traces.hpp"

namespace gridfront::detail::problems::expansion {
namespace {

using Series = GridOperation::Series;

void add_to(Series& sum, double factor, const Series& series) {
  for (std::size_t step = 0; step < sum.size(); ++step) sum[step] += factor * series[step];
}

/// With what lies below its depth of discharge.
Series held_kwh(const Installation& battery, Series level_kwh) {
  for (double& kwh : level_kwh) kwh += battery.energy_kwh - battery.usable_kwh();
  return level_kwh;
}

/// For each bus, what it and all beyond it draw.
std::vector<Series> line_flows_kw(const Microgrid& microgrid, const GridCourse& course, const Portfolio& portfolio,
                                  const GridOperation& operation) {
  const std::vector<Network::Bus>& buses = microgrid.network.buses;
  std::vector<Series> drawn_kw(buses.size(), Series(course.horizon.steps));
  for (std::size_t i = 0; i < course.loads.size(); ++i) {
    add_to(drawn_kw[course.loads[i].bus], 1, course.loads[i].power_kw);
    add_to(drawn_kw[course.loads[i].bus], -1, operation.shed_kw[i]);
  }
  for (std::size_t i = 0; i < course.sources.size(); ++i)
    add_to(drawn_kw[course.sources[i].bus], -1, operation.source_kw[i]);
  for (std::size_t i = 0; i < microgrid.generators.size(); ++i)
    add_to(drawn_kw[microgrid.generators[i].bus], -1, operation.generator_kw[i]);
  for (std::size_t i = 0; i < portfolio.batteries.size(); ++i)
    add_to(drawn_kw[portfolio.batteries[i].place.bus], 1, operation.battery_kw[i]);
  for (std::size_t bus = buses.size(); --bus > 0;) add_to(drawn_kw[buses[bus].parent], 1, drawn_kw[bus]);
  return drawn_kw;
}

}  // namespace

Table grid_trace(const Microgrid& microgrid, const GridCourse& course, const Portfolio& portfolio,
                 const GridOperation& operation) {
  Table table = step_columns(course.horizon);
  table.push_back({"import_price", course.grid.import_price});
  for (std::size_t i = 0; i < course.loads.size(); ++i)
    table.insert(table.end(), {{course.loads[i].name + "_load_kw", course.loads[i].power_kw},
                               {course.loads[i].name + "_unserved_kw", operation.shed_kw[i]}});
  for (std::size_t i = 0; i < course.sources.size(); ++i)
    table.insert(table.end(), {{course.sources[i].name + "_output_kw", course.sources[i].power_kw},
                               {course.sources[i].name + "_used_kw", operation.source_kw[i]}});
  for (std::size_t i = 0; i < microgrid.generators.size(); ++i)
    table.push_back({microgrid.generators[i].name + "_generated_kw", operation.generator_kw[i]});
  for (std::size_t i = 0; i < portfolio.batteries.size(); ++i) {
    const Installation& battery = portfolio.batteries[i];
    if (battery.power_kw == 0) continue;
    const std::string name = microgrid.technologies[battery.place.technology].name + "_at_" +
                             microgrid.network.buses[battery.place.bus].name;
    table.insert(table.end(), {{name + "_kw", operation.battery_kw[i]},
                               {name + "_level_kwh", held_kwh(battery, operation.level_kwh[i])}});
  }
  table.push_back({"grid_kw", operation.grid_kw});
  std::vector<Series> flows_kw = line_flows_kw(microgrid, course, portfolio, operation);
  for (std::size_t bus = 1; bus < flows_kw.size(); ++bus)
    table.push_back({microgrid.network.buses[bus].line + "_flow_kw", std::move(flows_kw[bus])});
  table.push_back({"outage_shed_kw", operation.outage_shed_kw});
  return table;
}

PowerBalance grid_balance(const Microgrid& microgrid, const GridCourse& course, const Portfolio& portfolio,
                          const GridOperation& operation) {
  using Role = PowerBalance::Role;
  const Series nothing(course.horizon.steps);
  PowerBalance balance = start_balance(course.horizon, nothing, course.grid.import_price);
  Series shed_kw = nothing;
  Series curtailed_kw = nothing;
  for (std::size_t i = 0; i < course.loads.size(); ++i) {
    add_to(balance.load_kw, 1, course.loads[i].power_kw);
    add_to(shed_kw, 1, operation.shed_kw[i]);
  }
  for (std::size_t i = 0; i < course.sources.size(); ++i) {
    balance.flows_kw.push_back({course.sources[i].name, course.sources[i].power_kw});
    add_to(curtailed_kw, 1, operation.source_kw[i]);
    add_to(curtailed_kw, -1, course.sources[i].power_kw);
  }
  for (std::size_t i = 0; i < microgrid.generators.size(); ++i)
    balance.flows_kw.push_back({microgrid.generators[i].name, operation.generator_kw[i]});
  for (std::size_t i = 0; i < portfolio.batteries.size(); ++i) {
    const Installation& battery = portfolio.batteries[i];
    if (battery.power_kw == 0) continue;
    balance.flows_kw.push_back({microgrid.name_of(battery.place), divided(operation.battery_kw[i], -1)});
    balance.states_of_charge.push_back(
        {microgrid.name_of(battery.place), divided(held_kwh(battery, operation.level_kwh[i]), battery.energy_kwh)});
  }
  balance.flows_kw.insert(balance.flows_kw.end(), {{"grid", operation.grid_kw, Role::exchange},
                                                   {"curtailed", curtailed_kw, Role::curtailed},
                                                   {"unserved", shed_kw, Role::unserved}});
  if (microgrid.outage_chance > 0) {
    balance.reference_loads_kw.push_back({"load served in an outage", balance.load_kw});
    add_to(balance.reference_loads_kw.back().values, -1, operation.outage_shed_kw);
  }
  return balance;
}

}  // namespace gridfront::detail::problems::expansion
