#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "gridfront/framework/random.hpp"
#include "gridfront/problems/series/alignment.hpp"

namespace gridfront::detail::problems {

/// The keys of a series that is drawn from hourly distributions.
[[nodiscard]] std::vector<Option> distribution_keys();
/// The key by which any other series becomes uncertain.
[[nodiscard]] Option forecast_error_option();

/// The whole hours that cover a horizon, without values.
[[nodiscard]] Strip hours_of(const Horizon& horizon);

/// The keys of the series' distribution or forecast error; null if it has neither.
[[nodiscard]] const Config* randomness_of(const Config& series);

/// The stream depends on the seed and on the series' dotted key, and on nothing else, so adding one series never
/// changes another.
[[nodiscard]] StreamKey stream_of(const Config& series, std::uint64_t seed);

/// A number, a daily pattern or a distribution, hour by hour. `chances` has, for each hour, the share of its
/// distribution that lies below the value.
[[nodiscard]] Strip make_hours(const Config& series, Quantity quantity, const Horizon& horizon,
                               std::span<const double> chances);

/// Adds the series' forecast error to its value for each step.
void add_forecast_error(std::vector<double>& values, const Config& series, Quantity quantity, const Horizon& horizon,
                        std::span<const double> chances);

}  // namespace gridfront::detail::problems
