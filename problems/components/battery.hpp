#pragma once

#include "gridfront/problems/components/store.hpp"

namespace gridfront::detail::problems {

/// A battery; with `max_pulse` above 1, a sodium-sulphur (NaS) one.
struct Battery {
  double capacity_kwh = 0;
  double power_kw = 0;
  double charge_efficiency = 1;
  double discharge_efficiency = 1;
  double soc_min = 0;
  double soc_max = 1;
  double soc_initial = 0;
  double self_discharge_per_hour = 0;
  double max_pulse = 1;
};

[[nodiscard]] Option battery_option();
[[nodiscard]] Option nas_option();
/// From a section checked against either.
[[nodiscard]] Battery read_battery(const Config& unit);

[[nodiscard]] Store make_store(const Battery& battery, double step_hours);

}  // namespace gridfront::detail::problems
