// Part of the data file reader: converts a column of parsed time stamps to minutes. It looks at the whole column to
// decide what one stamp cannot show, such as whether 01/02 is in January or in February.

#pragma once

#include <optional>
#include <vector>

#include "gridfront/problems/series/file/time_stamp.hpp"

namespace gridfront::detail::problems {

/// The times of a column of stamps, in the file's local time.
struct LocalTimes {
  /// One time for each row. It stops short at the first row whose date does not exist.
  std::vector<Minute> minutes;
  /// Whether the data is a typical year, such as a typical meteorological year: the stamps have no year, or the months
  /// come from different years, or a weather file omits 29 February. The times are then moved to default_year, or to
  /// just before it if they need a leap day.
  bool is_typical_year = false;
  bool order_is_ambiguous = false;  ///< Day-first and month-first give different dates and fit equally well.
};

/// Converts stamps that have dates. Unless `order` is given, it takes the order of day, month and year under which the
/// dates exist and consecutive rows are closest in time. With `may_omit_leap_day`, a leap year without 29 February
/// counts as a typical year, and not as one with a gap.
[[nodiscard]] LocalTimes read_dates(const std::vector<TimeStamp>& stamps, std::optional<DateOrder> order,
                                    bool may_omit_leap_day);

/// Converts stamps that have only a time of day. A new day starts whenever the time falls back by more than the hour
/// that the end of daylight saving time could explain.
[[nodiscard]] LocalTimes count_days(const std::vector<TimeStamp>& stamps);

}  // namespace gridfront::detail::problems
