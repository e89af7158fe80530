// Calendar periods of input time series: cuts a series to a year or a range of dates, and maps a time onto the matching
// day of another year.

#pragma once

#include <optional>
#include <vector>

#include "gridfront/problems/series/source_series.hpp"

namespace gridfront::detail::problems {

/// Two periods whose ends differ by no more than this are taken to be the same period in different time zones.
inline constexpr Minute zone_tolerance = max_utc_offset_hours * minutes_per_hour;
/// The range of lengths that count as one year of data.
inline constexpr Minute min_year_minutes = 365 * minutes_per_day;
inline constexpr Minute max_year_minutes = 366 * minutes_per_day + zone_tolerance;

/// The half-open interval [start, end).
struct Period {
  Minute start = 0;
  Minute end = 0;

  [[nodiscard]] Minute length() const { return end - start; }
  [[nodiscard]] bool contains(Minute time) const { return time >= start && time < end; }
};

/// Returns the time in `period` with the same month, day and time of day as `time`, which is `time` itself if the
/// period contains it. A date that a year lacks, such as 29 February, maps to an adjacent day. Empty if no day matches.
[[nodiscard]] std::optional<Minute> on_same_date(Minute time, const Period& period);
/// Returns the time in `period` that is nearest to on_same_date() and has the weekday and time of day of `time`.
[[nodiscard]] std::optional<Minute> on_same_weekday(Minute time, const Period& period);

/// Declares the keys `year`, `from` and `to`, which select a part of a file.
[[nodiscard]] std::vector<Option> period_keys();
/// Cuts `source` to the period that those keys select in `series`. If none is given and the source spans several years,
/// it is cut to the argument `year`, which is a scenario's. Throws InputError if no row is left.
void choose_period(SourceSeries& source, const Config& series, std::optional<int> year);
/// Whether the source has full dates and lasts about two years or more.
[[nodiscard]] bool spans_several_years(const SourceSeries& source);

}  // namespace gridfront::detail::problems
