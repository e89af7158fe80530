#pragma once

#include <optional>
#include <vector>

#include "gridfront/problems/series/file/time_stamp.hpp"

namespace gridfront::detail::problems {

/// What a column of stamps comes to on its own clock.
struct Readings {
  std::vector<Minute> minutes;   ///< Up to the first row whose day does not exist, if there is one.
  bool is_typical_year = false;  ///< It has no years, or takes each month from another. It then lies in a usual one.
  bool order_is_in_doubt = false;
};

/// Settles the order of day and month by which keeps the rows a step apart, unless it is given.
[[nodiscard]] Readings read_dates(const std::vector<TimeStamp>& stamps, std::optional<DateOrder> order,
                                  bool may_omit_leap_day);

/// For stamps without dates: a day passes whenever the time of day falls back by more than a clock change.
[[nodiscard]] Readings count_days(const std::vector<TimeStamp>& stamps);

}  // namespace gridfront::detail::problems
