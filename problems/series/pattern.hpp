#pragma once

#include <string>

#include "gridfront/framework/config/option.hpp"
#include "gridfront/problems/series/measure/calendar.hpp"

namespace gridfront::detail::problems {

/// Declares a value for each hour of the day: one number, 24 of them, or those by season, by weekday and weekend, or by
/// season and then by day.
[[nodiscard]] Option pattern_option(std::string name, std::string help);

/// The number that a checked pattern has for the hour.
[[nodiscard]] const Config& pattern_at(const Config& pattern, const CalendarHour& when);

}  // namespace gridfront::detail::problems
