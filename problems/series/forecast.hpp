// Turns a file of past values into a forecast for the next day. A time series asks for this with the key `outlook`. The
// forecasting model itself is in problems/forecast/.

#pragma once

#include <cstdint>
#include <vector>

#include "gridfront/problems/series/site_time.hpp"
#include "gridfront/problems/series/source_series.hpp"

namespace gridfront::detail::problems {

/// Declares the key `outlook`: the trend that the user expects for the next day (rising, falling or unknown). With this
/// key, the series' file is the history for a forecast, and not the values of the horizon.
[[nodiscard]] Option outlook_option();

/// Forecasts the 24 hourly values, from midnight, of the day after the last whole day in `history`. Adds a note to
/// `inputs` with the forecast's root mean square error on held-out days. `series` is the series' configuration.
[[nodiscard]] std::vector<double> forecast_day(const SourceSeries& history, const Config& series, Quantity quantity,
                                               const SiteTime& site, std::uint64_t seed, Inputs& inputs);

}  // namespace gridfront::detail::problems
