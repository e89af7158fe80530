// The battery component, shared by the problems: its parameters, its configuration keys and its conversion to a Store,
// the model of a storage unit that the simulations use for every technology.
#pragma once

#include "gridfront/problems/components/store.hpp"

namespace gridfront::detail::problems {

/// A battery with constant efficiencies. With `max_pulse` above 1 it is a sodium-sulphur (NaS) battery, which can
/// "pulse": discharge above its rated power, at an extra loss. States of charge (soc) are shares of the capacity.
struct Battery {
  double capacity_kwh = 0;
  double power_kw = 0;  ///< The rated power at the bus, for charging and for discharging.
  double charge_efficiency = 1;
  double discharge_efficiency = 1;
  double soc_min = 0;
  double soc_max = 1;
  double soc_initial = 0;
  double self_discharge_per_hour = 0;  ///< The share of the stored energy that is lost in an hour.
  double max_pulse = 1;                ///< The highest discharge power, as a multiple of `power_kw`.
};

/// These declare the configuration keys of an ordinary battery and of a NaS battery.
[[nodiscard]] Option battery_option();
[[nodiscard]] Option nas_option();
/// Reads a section that was validated against battery_option() or nas_option().
[[nodiscard]] Battery read_battery(const Config& unit);

/// Throws InputError unless soc.low <= soc_initial <= soc.high. The arguments are the values of the keys `soc_min`,
/// `soc_initial` and `soc_max` in the configuration section `unit`, to which the error points.
void check_states_of_charge(const Config& unit, Range soc, double soc_initial);

/// Describes the battery as a Store for time steps of `step_hours`. The Store's level is the stored energy in kWh.
[[nodiscard]] Store make_store(const Battery& battery, double step_hours);

}  // namespace gridfront::detail::problems
