#pragma once

namespace gridfront {

/// What a series measures. It settles the unit, the sign, and whether the series follows the week or the weather.
enum class Quantity {
  load,        ///< kW
  generation,  ///< kW
  price,       ///< per kWh
  emissions,   ///< kg/kWh
  irradiance,  ///< W/m2
  wind_speed,  ///< m/s
  temperature  ///< degrees Celsius
};

}  // namespace gridfront
