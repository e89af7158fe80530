#include "gridfront/problems/series/calendar.hpp"

#include <chrono>

#include <fmt/core.h>

namespace gridfront {
namespace {

std::chrono::sys_days day_of(Minute time) {
  return std::chrono::sys_days(std::chrono::days((time - minute_of_day(time)) / minutes_per_day));
}

}  // namespace

Minute minute_of_day(Minute time) {
  return (time % minutes_per_day + minutes_per_day) % minutes_per_day;
}

CalendarHour calendar_hour(Minute time) {
  const auto month = static_cast<unsigned>(std::chrono::year_month_day(day_of(time)).month());
  const unsigned months_since_march = (month + 9) % 12;
  return {static_cast<Season>(months_since_march / 3), std::chrono::weekday(day_of(time)).iso_encoding() >= 6,
          static_cast<std::size_t>(minute_of_day(time) / minutes_per_hour)};
}

std::string format_time(Minute time) {
  const std::chrono::year_month_day date(day_of(time));
  return fmt::format("{:04}-{:02}-{:02} {:02}:{:02}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     minute_of_day(time) / minutes_per_hour, minute_of_day(time) % minutes_per_hour);
}

std::string Horizon::name_of(std::size_t step) const {
  return fmt::format("step {} ({})", step + 1, format_time(time_of(step)));
}

}  // namespace gridfront
