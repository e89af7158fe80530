// Input time series that are generated hour by hour instead of read from a file: constants, daily patterns and draws
// from distributions. Also adds random forecast errors to a series. A parameter named `series` is its configuration.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "gridfront/framework/random.hpp"
#include "gridfront/problems/series/alignment.hpp"

namespace gridfront::detail::problems {

/// Declares the keys of a series that is drawn from a distribution for each hour.
[[nodiscard]] std::vector<Option> distribution_keys();
/// Declares the key `forecast_error`, which makes a file, a list or a pattern differ at random between scenarios.
[[nodiscard]] Option forecast_error_option();

/// Returns a series of zeros over the whole clock hours that cover the horizon.
[[nodiscard]] RegularSeries hourly_grid(const Horizon& horizon);

/// Returns the section that describes the series' randomness: the series itself if it is a distribution, or else its
/// `forecast_error`. Null if it has neither.
[[nodiscard]] const Config* randomness_of(const Config& series);

/// Returns the key of a random stream of input data that depends only on `name` and `seed`.
[[nodiscard]] StreamKey stream_named(const std::string& name, std::uint64_t seed);
/// Returns the key of the series' own random stream. It depends only on the seed and on the series' dotted key (for a
/// file, its path and column), so adding one series never changes the draws of another.
[[nodiscard]] StreamKey stream_of(const Config& series, std::uint64_t seed);

/// Returns the hourly values of a constant, a daily pattern or a distribution. For a distribution, `uniforms` holds one
/// draw in (0, 1) for each hour of hourly_grid(), and the hour's value is that quantile. Otherwise it is unused.
[[nodiscard]] RegularSeries make_hours(const Config& series, Quantity quantity, const Horizon& horizon,
                                       std::span<const double> uniforms);

/// Adds the series' forecast error to `values`, which has one entry for each step. `uniforms` holds one draw in (0, 1)
/// for each hour of hourly_grid(), and the hour's error is that quantile of the error's distribution.
void add_forecast_error(std::vector<double>& values, const Config& series, Quantity quantity, const Horizon& horizon,
                        std::span<const double> uniforms);

}  // namespace gridfront::detail::problems
