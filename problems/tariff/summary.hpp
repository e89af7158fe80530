// A tariff in words, so that its user can see how it was understood.
#pragma once

#include <array>
#include <cstddef>
#include <string>

#include "gridfront/problems/tariff/tariff.hpp"

namespace gridfront::detail::problems {

inline constexpr ByMonth<const char*> month_abbreviations = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                                             "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};

/// When a period applies, such as "Jun to Sep, weekdays 12:00 to 18:00". It may also be "at all times" or "never".
[[nodiscard]] std::string period_times(const PeriodSchedule& schedule, std::size_t period);

/// A line for each charge and rule, for `gridfront check`. Line feeds separate them, and none follows the last.
[[nodiscard]] std::string tariff_summary(const Tariff& tariff);

}  // namespace gridfront::detail::problems
