#include "gridfront/problems/microgrid/trace.hpp"

#include <algorithm>
#include <functional>

#include "gridfront/problems/common/traces.hpp"

namespace gridfront::detail::problems::microgrid {
namespace {

std::vector<double> affine(std::vector<double> values, double factor, double offset) {
  for (double& value : values) value = factor * value + offset;
  return values;
}

/// The energy held after each step, including what lies below the lowest allowed state of charge.
std::vector<double> held_kwh(const StoreSpec& store, const Sizing& sizing, const Operation::Store& recorded) {
  return affine(recorded.level_kwh, 1, store.soc.low * store.capacity_kwh.in(sizing));
}

}  // namespace

Table site_trace(const Site& site, const SiteScenario& scenario, const Sizing& sizing, const Operation& operation) {
  Table table = step_columns(scenario.horizon);
  table.push_back({"load_kw", site.load_kw(scenario, sizing)});
  for (const ShiftableLoad& appliance : site.appliances) {
    std::vector<double> load_kw(site.day_steps());
    appliance.add_run(static_cast<int>(sizing[appliance.start]), scenario.horizon, load_kw);
    while (load_kw.size() < scenario.horizon.steps) load_kw.push_back(load_kw[load_kw.size() - site.day_steps()]);
    table.push_back({appliance.name + "_load_kw", std::move(load_kw)});
  }
  for (std::size_t i = 0; i < site.sources.size(); ++i)
    table.push_back({site.sources[i].name + "_kw", site.output_kw(scenario, sizing, i)});
  for (std::size_t i = 0; i < site.stores.size(); ++i) {
    const StoreSpec& store = site.stores[i];
    const std::vector<double> level_kwh = held_kwh(store, sizing, operation.stores[i]);
    table.push_back({store.name + "_kw", operation.stores[i].power_kw});
    table.push_back({store.name + "_level_kwh", level_kwh});
    if (const auto& other = store.other_level)
      table.push_back({store.name + other->column_suffix, affine(level_kwh, other->per_kwh, other->offset.in(sizing))});
  }
  if (site.inverter) table.push_back({"inverter_kw", operation.inverter_kw});
  for (std::size_t i = 0; i < site.generators.size(); ++i) {
    table.push_back({site.generators[i].name + "_kw", operation.generators[i].power_kw});
    table.push_back({site.generators[i].name + "_running", operation.generators[i].running});
  }
  table.insert(table.end(), {{"import_kw", operation.import_kw},
                             {"export_kw", operation.export_kw},
                             {"curtailed_kw", operation.curtailed_kw},
                             {"unserved_kw", operation.unserved_kw}});
  return table;
}

PowerBalance site_balance(const Site& site, const SiteScenario& scenario, const Sizing& sizing,
                          const Operation& operation) {
  using Role = PowerBalance::Role;
  PowerBalance balance = start_balance(scenario.horizon, site.load_kw(scenario, sizing));
  for (std::size_t i = 0; i < site.sources.size(); ++i)
    balance.flows_kw.push_back({site.sources[i].name, site.output_kw(scenario, sizing, i)});
  for (std::size_t i = 0; i < site.stores.size(); ++i) {
    const StoreSpec& store = site.stores[i];
    balance.flows_kw.push_back({store.name, divided(operation.stores[i].power_kw, -1)});
    if (const double capacity_kwh = store.capacity_kwh.in(sizing); capacity_kwh > 0)
      balance.states_of_charge.push_back(
          {store.name, divided(held_kwh(store, sizing, operation.stores[i]), capacity_kwh)});
  }
  for (std::size_t i = 0; i < site.generators.size(); ++i)
    balance.flows_kw.push_back({site.generators[i].name, operation.generators[i].power_kw});
  if (site.inverter) {
    std::vector<double> loss_kw = operation.inverter_kw;
    for (double& kw : loss_kw) kw *= 1 - (kw > 0 ? 1 / site.inverter->efficiency : site.inverter->efficiency);
    balance.flows_kw.push_back({"inverter loss", std::move(loss_kw), scenario.grid ? Role::plant : Role::exchange});
  }
  if (scenario.grid) {
    std::vector<double> grid_kw(scenario.horizon.steps);
    std::ranges::transform(operation.import_kw, operation.export_kw, grid_kw.begin(), std::minus());
    balance.flows_kw.push_back({"grid", std::move(grid_kw), Role::exchange});
    balance.price = scenario.grid->import_price;
    balance.export_price = scenario.grid->export_price;
  }
  balance.flows_kw.push_back({"curtailed", divided(operation.curtailed_kw, -1), Role::curtailed});
  balance.flows_kw.push_back({"unserved", operation.unserved_kw, Role::unserved});
  if (std::vector<double> usual_kw = site.load_kw(scenario, site.with_usual_starts(sizing));
      usual_kw != balance.load_kw)
    balance.reference_loads_kw.push_back({"load without demand response", std::move(usual_kw)});
  return balance;
}

}  // namespace gridfront::detail::problems::microgrid
