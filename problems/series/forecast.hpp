#pragma once

#include <cstdint>
#include <vector>

#include "gridfront/problems/series/record.hpp"
#include "gridfront/problems/series/site.hpp"

namespace gridfront::detail::problems {

/// Declares `outlook`, which makes a file the history for a forecast.
[[nodiscard]] Option outlook_option();

/// The 24 hours after the record's last whole day, from midnight on the horizon's clock. A note gives the forecast's
/// errors.
[[nodiscard]] std::vector<double> forecast_day(const Record& history, const Config& series, Quantity quantity,
                                               const Site& site, std::uint64_t seed, Inputs& inputs);

}  // namespace gridfront::detail::problems
