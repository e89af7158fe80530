// Dates, daylight saving time, and the time steps of a simulation.
//
// Two kinds of time appear. A *time axis* runs uniformly and never changes for daylight saving: UTC, or UTC plus a
// fixed offset. Steps are evenly spaced on it. *Local time* is what a wall clock shows, so it may skip or repeat an
// hour. A Clock converts between the two.

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace gridfront::detail::problems {

/// A duration in minutes, or a time as minutes since 1970-01-01 00:00. Every day counts as 1440 minutes.
using Minute = std::int64_t;

inline constexpr Minute minutes_per_hour = 60;
inline constexpr Minute minutes_per_day = 24 * minutes_per_hour;

inline constexpr Minute minutes_per_week = 7 * minutes_per_day;

/// The meteorological seasons of the northern hemisphere: spring is March to May.
enum class Season { spring, summer, autumn, winter };
inline constexpr std::array season_names = {"spring", "summer", "autumn", "winter"};

/// The properties of a time that daily patterns, such as tariffs, depend on.
struct CalendarHour {
  Season season = Season::winter;
  bool weekend = false;
  std::size_t hour = 0;  ///< 0 to 23.
};

struct Date {
  int year = 0;
  int month = 1;
  int day = 1;
};

/// The year assigned to data that has none. The year before it must be a leap year, for data with a 29 February.
inline constexpr int default_year = 2025;

/// Returns `time` modulo `period`, in [0, period) even if `time` is negative.
[[nodiscard]] constexpr Minute floor_mod(Minute time, Minute period) {
  return (time % period + period) % period;
}
[[nodiscard]] constexpr Minute minute_of_day(Minute time) {
  return floor_mod(time, minutes_per_day);
}
[[nodiscard]] Date date_of(Minute time);
/// Returns the time at which the date begins. Empty if there is no such date.
[[nodiscard]] std::optional<Minute> midnight_of(const Date& date);
[[nodiscard]] Minute start_of_year(int year);
[[nodiscard]] CalendarHour calendar_hour(Minute time);
/// Formats a time as "2016-01-31 13:00".
[[nodiscard]] std::string format_time(Minute time);
/// Formats a duration as "45 minutes", "1 hour" or "3.5 days".
[[nodiscard]] std::string format_span(Minute span);

/// A wall clock, described by its offset from a time axis: local time = axis time + offset.
struct Clock {
  struct Change {
    Minute at = 0;      ///< When the offset changes, on the time axis.
    Minute offset = 0;  ///< The offset from then on.
  };

  Minute first_offset = 0;           ///< The offset before the first change.
  std::vector<Change> changes = {};  ///< In order of time.

  [[nodiscard]] Minute offset_at(Minute time) const;
  [[nodiscard]] Minute local_time_at(Minute time) const { return time + offset_at(time); }
  /// Returns the first and the last axis time at which the clock shows `local_time`. They are equal except around a
  /// change: first < last in the hour that autumn repeats, and first > last in the hour that spring skips.
  [[nodiscard]] std::pair<Minute, Minute> axis_times_of(Minute local_time) const;
  /// The offset of standard (winter) time, which is the smallest.
  [[nodiscard]] Minute standard_offset() const;
  /// Returns the same wall clock, described relative to a time axis that is `axis_offset` ahead of the present one.
  [[nodiscard]] Clock rebased(Minute axis_offset) const;
};

/// The period that a problem simulates, as steps of equal length on a time axis.
struct Horizon {
  std::size_t steps = 0;
  Minute step_minutes = minutes_per_hour;
  Minute start = 0;
  Clock clock = {};  ///< The site's wall clock. Its offset is 0 at `start`.

  [[nodiscard]] double step_hours() const { return static_cast<double>(step_minutes) / minutes_per_hour; }
  /// The fewest steps that last at least 24 hours.
  [[nodiscard]] std::size_t steps_in_day() const {
    return static_cast<std::size_t>((minutes_per_day + step_minutes - 1) / step_minutes);
  }
  /// When a step, counted from 0, begins on the time axis.
  [[nodiscard]] Minute time_of(std::size_t step) const { return start + static_cast<Minute>(step) * step_minutes; }
  /// When a step begins in the site's local time.
  [[nodiscard]] Minute local_time_of(std::size_t step) const { return clock.local_time_at(time_of(step)); }
  [[nodiscard]] Minute end() const { return time_of(steps); }
  /// Whether the next step begins on a later local date.
  [[nodiscard]] bool ends_day(std::size_t step) const;
  [[nodiscard]] Season season_of(std::size_t step) const { return calendar_hour(local_time_of(step)).season; }
  /// Names a step for a message, as "step 14 (2016-01-01 13:00)". The text counts steps from 1, as output tables do.
  [[nodiscard]] std::string name_of(std::size_t step) const;
};

}  // namespace gridfront::detail::problems
