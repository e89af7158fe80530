// The configuration keys that several kinds of store share.
#pragma once

#include <optional>
#include <vector>

#include "gridfront/framework/config/option.hpp"
#include "gridfront/problems/components/battery.hpp"
#include "gridfront/problems/microgrid/site.hpp"

namespace gridfront::detail::problems::microgrid {

/// Adds the terms on which a store runs: `cyclic` and `refill_price`, which say how it must end the horizon, and the
/// grid contract's `may_export` and `may_charge_from_grid`.
void declare_terms(Option& section);
void read_terms(const Config& keys, StoreSpec& store);

/// Adds those, and `soc_min`, `soc_max`, `soc_initial` and `self_discharge_per_hour`.
void declare_levels(Option& section);
void read_levels(const Config& keys, StoreSpec& store);

/// Adds `power_kw`, `c_rate`, `charge_kw`, `discharge_kw`, `cycle_life` and `cost`, for a store that is one asset.
void declare_power_and_life(Option& section);
/// Reads the keys for power into `store`, whose capacity is set. Returns false if there is none of them.
[[nodiscard]] bool read_power(const Config& keys, StoreSpec& store, Site& site);
/// Reads `cycle_life` and `cost`, and adds the store and its asset to the site. The store is absent if its capacity or
/// its only power is 0.
void add_single_store(const Config& keys, StoreSpec store, Site& site);

/// Sets the store's two curves to those of a battery with these efficiencies and this `max_pulse`.
void set_curves(Battery battery, StoreSpec& store);

}  // namespace gridfront::detail::problems::microgrid
