#include "gridfront/problems/hub/trace.hpp"

#include "gridfront/problems/common/traces.hpp"

namespace gridfront::detail::problems::hub {
namespace {

/// Converts levels above `soc_min` into the total stored energy.
std::vector<double> stored_kwh(const HubStore& store, double units, std::vector<double> level_kwh) {
  for (double& kwh : level_kwh) kwh += units * store.cell.soc_min * store.cell.capacity_kwh;
  return level_kwh;
}

bool serves(const HubModel& hub, std::size_t type, Carrier carrier) {
  if (type < hub.chp_index(0)) return hub.converters[type].carrier == carrier;
  return type < hub.store_index(0) || hub.stores[type - hub.store_index(0)].carrier == carrier;
}

}  // namespace

Table hub_trace(const HubModel& hub, const HubDay& day, std::span<const double> units, const HubOperation& operation) {
  Table table = step_columns(day.horizon);
  table.insert(table.end(), {{"electricity_price", day.price[electricity]},
                             {"gas_price", day.price[heat]},
                             {"electric_load_kw", day.load_kw[electricity]},
                             {"heat_load_kw", day.load_kw[heat]}});
  for (std::size_t i = 0; i < hub.type_count(); ++i) {
    if (units[i] == 0) continue;
    const std::string& name = hub.type(i).name;
    for (const Carrier carrier : carriers) {
      if (serves(hub, i, carrier))
        table.push_back(
            {name + (carrier == heat ? "_heat_kw" : "_electric_kw"), operation.types[i].supply_kw[carrier]});
    }
    if (i >= hub.store_index(0)) {
      table.push_back({name + "_level_kwh",
                       stored_kwh(hub.stores[i - hub.store_index(0)], units[i], operation.types[i].level_kwh)});
    } else if (hub.may_switch_off) {
      table.push_back({name + "_running", operation.types[i].running});
    }
  }
  table.insert(table.end(), {{"grid_kw", operation.bought_kw[electricity]},
                             {"gas_kw", operation.bought_kw[heat]},
                             {"dumped_kw", operation.dumped_kw},
                             {"electric_not_served_kw", operation.not_served_kw[electricity]},
                             {"heat_not_served_kw", operation.not_served_kw[heat]}});
  return table;
}

std::vector<PowerBalance> hub_balances(const HubModel& hub, const HubDay& day, std::span<const double> units,
                                       const HubOperation& operation) {
  std::vector<PowerBalance> balances;
  for (const Carrier carrier : carriers) {
    PowerBalance& balance = balances.emplace_back(start_balance(day.horizon, day.load_kw[carrier], day.price[carrier]));
    balance.carrier = carrier_names[carrier];
    for (std::size_t i = 0; i < hub.type_count(); ++i) {
      if (units[i] > 0 && serves(hub, i, carrier))
        balance.flows_kw.push_back({hub.type(i).name, operation.types[i].supply_kw[carrier]});
    }
    for (std::size_t i = 0; i < hub.stores.size(); ++i) {
      const std::size_t type = hub.store_index(i);
      const double full_kwh = units[type] * hub.stores[i].cell.capacity_kwh;
      if (full_kwh > 0 && serves(hub, type, carrier))
        balance.states_of_charge.push_back(
            {hub.stores[i].name,
             divided(stored_kwh(hub.stores[i], units[type], operation.types[type].level_kwh), full_kwh)});
    }
  }
  balances[heat].flows_kw.push_back({"dumped", divided(operation.dumped_kw, -1), PowerBalance::Role::curtailed});
  return balances;
}

}  // namespace gridfront::detail::problems::hub
