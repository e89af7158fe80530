#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "gridfront/framework/config/option.hpp"
#include "gridfront/problems/series/calendar.hpp"

namespace gridfront {

/// The keys of a series that is drawn from hourly distributions.
[[nodiscard]] std::vector<Option> distribution_keys();

/// A value an hour from `first_hour` on. They depend on the seed and on the series' dotted key, and on nothing else, so
/// adding one series never changes another.
[[nodiscard]] std::vector<double> draw_hours(const Config& series, Minute first_hour, std::size_t hours,
                                             std::uint64_t seed);

}  // namespace gridfront
