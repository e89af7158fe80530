// Finds out where and how the weather of a PV source was measured, from its keys and from the lines above the table in
// its file. A parameter named `weather` has been validated against weather_option().
#pragma once

#include <optional>

#include "gridfront/framework/inputs.hpp"
#include "gridfront/problems/solar/sun.hpp"

namespace gridfront::detail::problems {

struct WeatherSite {
  Location location;
  /// Whether each row holds the values at an instant, as its stamp gives it, rather than means over the row's step.
  bool is_instantaneous = false;
  double instant_offset_minutes = 0;  ///< How long after the stamp that instant is.
  /// For `weather: {file: ...}`, the series of the file's columns of DNI and DHI, where it has them.
  std::optional<Config> dni_column = {};
  std::optional<Config> dhi_column = {};
};

/// The series of global horizontal irradiance. In the form `{file: ...}`, that is `weather` itself.
[[nodiscard]] const Config& ghi_series_of(const Config& weather);
/// The file or list of values whose rows say when the weather was measured: the GHI series, or else the first such
/// term if it is a sum. Null if there is none, as for a daily pattern.
[[nodiscard]] const Config* timed_series_of(const Config& weather);

/// Throws InputError if the location is unknown or impossible, or if the irradiance is not on a horizontal plane.
[[nodiscard]] WeatherSite read_weather_site(const Config& weather, Inputs& inputs);

}  // namespace gridfront::detail::problems
