#pragma once

#include <optional>
#include <string_view>

#include "gridfront/problems/series/calendar.hpp"

namespace gridfront {

/// How to read 01/02/2024. A date that starts with its year, or has points, needs no such choice.
enum class DateOrder { day_first, month_first };

struct TimeStamp {
  Minute clock = 0;
  std::optional<Minute> utc_offset;
};

/// Reads a date (2024-02-01, 01.02.2024, 01/02/2024), then perhaps a time up to 24:00 and an offset from UTC.
[[nodiscard]] std::optional<TimeStamp> parse_time_stamp(std::string_view text, DateOrder order);

/// Whether the text seems meant as a date or a time, readable or not.
[[nodiscard]] bool looks_like_time(std::string_view text);

}  // namespace gridfront
