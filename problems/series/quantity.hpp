#pragma once

namespace gridfront {

/// The physical quantity of an input time series. It determines the unit that values are converted to (given below),
/// and whether they may be negative (only prices, temperatures and net loads). It also determines how data of another
/// year is matched to the simulated one: loads, prices, emissions and limits by weekday, and the others by date.
enum class Quantity {
  load,         ///< kW
  generation,   ///< kW
  price,        ///< per kWh
  emissions,    ///< kg/kWh
  irradiance,   ///< W/m2
  wind_speed,   ///< m/s
  temperature,  ///< degrees Celsius
  net_load,     ///< kW: a load less any generation behind the same meter
  power_limit,  ///< kW
  indicator     ///< 1 while something holds, such as an outage, and otherwise 0
};

}  // namespace gridfront
