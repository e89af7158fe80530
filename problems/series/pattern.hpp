// Daily patterns: time series, such as time-of-use tariffs, that a configuration gives by the hour of the day.

#pragma once

#include <string>

#include "gridfront/framework/config/option.hpp"
#include "gridfront/problems/series/measure/calendar.hpp"

namespace gridfront::detail::problems {

/// Declares a key that takes a pattern. A day is one number or a list of 24. A pattern is one such day, or a day each
/// for weekdays and weekends, or either of those for each season.
[[nodiscard]] Option pattern_option(std::string name, std::string help);

/// Returns the number that applies in the hour `when`. `pattern` must have been validated against pattern_option().
[[nodiscard]] const Config& pattern_at(const Config& pattern, const CalendarHour& when);

}  // namespace gridfront::detail::problems
