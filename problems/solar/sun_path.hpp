// Pairs each row of weather data with the sun's position when that row was measured. The time is the row's own, so it
// does not matter which step of the horizon the row was aligned with. Only rows without dates take the horizon's time.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "gridfront/problems/series/maker.hpp"
#include "gridfront/problems/solar/weather_site.hpp"

namespace gridfront::detail::problems {

/// The sun in each of the rows that cover the horizon.
struct SunPath {
  Minute start = 0;  ///< When the first row begins, on the horizon's time axis.
  Minute row_minutes = minutes_per_hour;
  std::vector<Sun> suns = {};

  /// Whether the sun is so far below the horizon that it cannot be up at any moment of the row.
  [[nodiscard]] bool is_night(std::size_t row) const;
};

/// `year` is the scenario's, if it has one. Notes the location and times that are used. Throws InputError if the time
/// zone or the dates are unknown, or if the rows are too long to have one position of the sun.
[[nodiscard]] SunPath find_sun_path(const Config& weather, const WeatherSite& site, std::optional<int> year,
                                    SeriesMaker& maker, Inputs& inputs);

}  // namespace gridfront::detail::problems
