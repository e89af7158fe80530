#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace gridfront::detail::problems {

/// Minutes since 1970-01-01 00:00 on a clock that never changes for summer.
using Minute = std::int64_t;

inline constexpr Minute minutes_per_hour = 60;
inline constexpr Minute minutes_per_day = 24 * minutes_per_hour;

inline constexpr Minute minutes_per_week = 7 * minutes_per_day;

/// By whole months in the northern hemisphere: spring is March to May.
enum class Season { spring, summer, autumn, winter };
inline constexpr std::array season_names = {"spring", "summer", "autumn", "winter"};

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

/// The year of whatever has none of its own. The one before it is a leap year.
inline constexpr int usual_year = 2025;

/// From 0 up to the period, also before 1970.
[[nodiscard]] constexpr Minute phase_of(Minute time, Minute period) {
  return (time % period + period) % period;
}
[[nodiscard]] constexpr Minute minute_of_day(Minute time) {
  return phase_of(time, minutes_per_day);
}
[[nodiscard]] Date date_of(Minute time);
/// None if there is no such day.
[[nodiscard]] std::optional<Minute> midnight_of(const Date& date);
[[nodiscard]] Minute start_of_year(int year);
[[nodiscard]] CalendarHour calendar_hour(Minute time);
/// "2016-01-31 13:00".
[[nodiscard]] std::string format_time(Minute time);
/// "45 minutes", "1 hour", "2.5 days".
[[nodiscard]] std::string format_span(Minute span);

/// How far a wall clock is ahead of a steady one, such as UTC.
struct Clock {
  struct Change {
    Minute at = 0;  ///< On the steady clock.
    Minute offset = 0;
  };

  Minute first_offset = 0;
  std::vector<Change> changes = {};

  [[nodiscard]] Minute offset_at(Minute time) const;
  [[nodiscard]] Minute reading_at(Minute time) const { return time + offset_at(time); }
  /// The first and the last time at which it shows `reading`. For a reading that it skips, the last comes first.
  [[nodiscard]] std::pair<Minute, Minute> times_of(Minute reading) const;
  /// That of winter.
  [[nodiscard]] Minute standard_offset() const;
  /// The same wall clock, against a steady one that is `lead` ahead of this one's.
  [[nodiscard]] Clock against(Minute lead) const;
};

/// The steps of a simulation.
struct Horizon {
  std::size_t steps = 0;
  Minute step_minutes = minutes_per_hour;
  Minute start = 0;
  Clock clock = {};  ///< The site's. It agrees with the steady one at the start.

  [[nodiscard]] double step_hours() const { return static_cast<double>(step_minutes) / minutes_per_hour; }
  /// When a step, counted from 0, begins.
  [[nodiscard]] Minute time_of(std::size_t step) const { return start + static_cast<Minute>(step) * step_minutes; }
  /// The same as the site's clocks show it.
  [[nodiscard]] Minute clock_of(std::size_t step) const { return clock.reading_at(time_of(step)); }
  [[nodiscard]] Minute end() const { return time_of(steps); }
  [[nodiscard]] bool ends_day(std::size_t step) const;
  [[nodiscard]] Season season_of(std::size_t step) const { return calendar_hour(clock_of(step)).season; }
  /// "step 14 (2016-01-01 13:00)", counting from 1 as traces do.
  [[nodiscard]] std::string name_of(std::size_t step) const;
};

}  // namespace gridfront::detail::problems
