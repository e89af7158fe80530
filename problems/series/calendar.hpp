#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace gridfront {

/// Minutes since 1970-01-01 00:00 on a clock that never changes for summer.
using Minute = std::int64_t;

inline constexpr Minute minutes_per_hour = 60;
inline constexpr Minute minutes_per_day = 24 * minutes_per_hour;

/// By whole months in the northern hemisphere: spring is March to May.
enum class Season { spring, summer, autumn, winter };

struct CalendarHour {
  Season season = Season::winter;
  bool weekend = false;
  std::size_t hour = 0;  ///< 0 to 23.
};

[[nodiscard]] Minute minute_of_day(Minute time);
[[nodiscard]] CalendarHour calendar_hour(Minute time);
/// "2016-01-31 13:00".
[[nodiscard]] std::string format_time(Minute time);

/// The steps of a simulation.
struct Horizon {
  std::size_t steps = 0;
  Minute step_minutes = minutes_per_hour;
  Minute start = 0;

  [[nodiscard]] double step_hours() const { return static_cast<double>(step_minutes) / minutes_per_hour; }
  /// When a step, counted from 0, begins.
  [[nodiscard]] Minute time_of(std::size_t step) const { return start + static_cast<Minute>(step) * step_minutes; }
  [[nodiscard]] Minute end() const { return time_of(steps); }
  [[nodiscard]] bool ends_day(std::size_t step) const { return minute_of_day(time_of(step + 1)) == 0; }
  /// "step 14 (2016-01-01 13:00)", counting from 1 as traces do.
  [[nodiscard]] std::string name_of(std::size_t step) const;
};

}  // namespace gridfront
