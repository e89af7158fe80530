#pragma once

#include <optional>
#include <string_view>

#include "gridfront/problems/series/measure/calendar.hpp"

namespace gridfront::detail::problems {

/// How to read 01/02/24. A date that starts with a year of four digits, or names its month, needs no such choice.
enum class DateOrder { day_first, month_first, year_first };

struct TimeOfDay {
  int minute = 0;  ///< 24:00 is 1440.
  std::optional<int> utc_offset = {};
  bool is_range = false;  ///< As in "13:00 - 14:00", of which it is the start.
};

/// A stamp as it is written.
struct TimeStamp {
  Date date;  ///< Its year is 0 if it has none. Where the order is open, it is read day first.
  TimeOfDay time = {};
  bool order_is_open = false;
  bool has_points = false;  ///< Those who write 01.02.2024 put the day first.
  bool has_short_year = false;

  [[nodiscard]] Date date_in(DateOrder order) const {
    if (has_short_year && order == DateOrder::year_first) return {2000 + date.day, date.month, date.year % 100};
    return order_is_open && order == DateOrder::month_first ? Date{date.year, date.day, date.month} : date;
  }
};

/// Reads a date, then perhaps a time. Whether the day exists is left to the caller, who knows the order.
[[nodiscard]] std::optional<TimeStamp> parse_time_stamp(std::string_view text);

/// Reads "13:00", "1 PM" or "13 - 14".
[[nodiscard]] std::optional<TimeOfDay> parse_time_of_day(std::string_view text);

/// Reads 2024013113 and its like, Unix time in seconds to nanoseconds, or a spreadsheet's count of days.
[[nodiscard]] std::optional<TimeStamp> parse_numeric_stamp(std::string_view text);

/// Whether the text is a date or a time, or seems meant as one, and is no number.
[[nodiscard]] bool looks_like_time(std::string_view text);

}  // namespace gridfront::detail::problems
