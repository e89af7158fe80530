#pragma once

#include <optional>
#include <vector>

#include "gridfront/problems/series/record.hpp"

namespace gridfront::detail::problems {

/// The most by which two zones' years differ, in practice.
inline constexpr Minute zone_slack = 14 * minutes_per_hour;
inline constexpr Minute short_year = 365 * minutes_per_day;
inline constexpr Minute long_year = 366 * minutes_per_day + zone_slack;

struct Period {
  Minute start = 0;
  Minute end = 0;

  [[nodiscard]] Minute length() const { return end - start; }
  [[nodiscard]] bool holds(Minute time) const { return time >= start && time < end; }
};

/// The time in `period` that has the same date and time of day; in the same year, if it has that.
[[nodiscard]] std::optional<Minute> on_same_date(Minute time, const Period& period);
/// The time nearest to that one which also has the same weekday.
[[nodiscard]] std::optional<Minute> on_same_weekday(Minute time, const Period& period);

/// The keys that choose a part of a file.
[[nodiscard]] std::vector<Option> period_keys();
/// Cuts the record to the series' `year`, or `from` and `to`. Without those, one of several years is cut to `year`.
void choose_period(Record& record, const Config& series, std::optional<int> year);
[[nodiscard]] bool spans_several_years(const Record& record);

}  // namespace gridfront::detail::problems
