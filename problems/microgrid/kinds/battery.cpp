// The stores `battery` and `nas`. Their physics is that of components/battery.hpp.
#include "gridfront/problems/microgrid/kinds/kind.hpp"
#include "gridfront/problems/microgrid/kinds/store_keys.hpp"
#include "gridfront/problems/microgrid/sizes.hpp"

namespace gridfront::detail::problems::microgrid {
namespace {

Option with_battery_sizes(Option section) {
  set_key(section, size_option("capacity_kwh", "Energy held when full"));
  declare_levels(section);
  declare_power_and_life(section);
  return section;
}

Option declare_battery() {
  return with_battery_sizes(battery_option());
}

Option declare_nas() {
  return with_battery_sizes(nas_option());
}

void add_battery(const Config& keys, Site& site) {
  StoreSpec store;
  store.name = keys.key;
  store.capacity_kwh = read_parameter(keys, "capacity_kwh", "kWh", site);
  if (!read_power(keys, store, site)) keys.fail("needs power_kw, or c_rate, or both charge_kw and discharge_kw");
  set_curves({.charge_efficiency = keys["charge_efficiency"].number,
              .discharge_efficiency = keys["discharge_efficiency"].number,
              .max_pulse = keys.has("max_pulse") ? keys["max_pulse"].number : 1},
             store);
  read_levels(keys, store);
  add_single_store(keys, std::move(store), site);
}

const KindRegistration battery_kind({declare_battery, add_battery});
const KindRegistration nas_kind({declare_nas, add_battery});

}  // namespace
}  // namespace gridfront::detail::problems::microgrid
