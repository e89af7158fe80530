#include "gridfront/problems/series/file/dates.hpp"

#include <algorithm>
#include <cstdlib>

namespace gridfront::detail::problems {
namespace {

using Stamps = std::vector<TimeStamp>;

bool is_leap_day(const Date& date) {
  return date.month == 2 && date.day == 29;
}

/// Whether the stamps form a typical year: they have no year, or the months run in order once while the year jumps
/// between them.
bool is_typical(const Stamps& stamps, DateOrder order) {
  bool jumps = false;
  for (std::size_t i = 0; i < stamps.size(); ++i) {
    const Date date = stamps[i].date_in(order);
    if (date.year == 0) return true;
    const Date last = stamps[i > 0 ? i - 1 : 0].date_in(order);
    const bool ends_last_day = i + 1 == stamps.size() && stamps[i].time.minute == 0;
    if (ends_last_day) break;
    // If stamps are ends, 00:00 on the 1st still belongs to the month before, so the year may jump one row later.
    const bool starts_month = date.month != last.month || (i > 0 && last.day == 1 && stamps[i - 1].time.minute == 0);
    if (date.month < last.month || date.month > last.month + 1 || (date.year != last.year && !starts_month))
      return false;
    jumps = jumps || date.year != last.year;
  }
  return jumps;
}

bool omits_leap_day(const Stamps& stamps, DateOrder order) {
  const Date first = stamps.front().date_in(order);
  const auto has_leap_day = [&](const TimeStamp& stamp) { return is_leap_day(stamp.date_in(order)); };
  const Date last = stamps.back().date_in(order);
  return first.year == last.year && first.month <= 2 && last.month > 2 && midnight_of({first.year, 2, 29}) &&
         std::ranges::none_of(stamps, has_leap_day);
}

/// Returns the year in which a typical year is made to start: default_year, or an earlier one if the stamps include 29
/// February, so that this day falls in the leap year before default_year.
int typical_start_year(const Stamps& stamps, DateOrder order) {
  const bool has_leap_day =
      std::ranges::any_of(stamps, [&](const TimeStamp& stamp) { return is_leap_day(stamp.date_in(order)); });
  if (!has_leap_day) return default_year;
  return default_year - (stamps.front().date_in(order).month <= 2 ? 1 : 2);
}

LocalTimes read_in_order(const Stamps& stamps, DateOrder order, bool may_omit_leap_day) {
  LocalTimes times{{}, is_typical(stamps, order) || (may_omit_leap_day && omits_leap_day(stamps, order))};
  times.minutes.reserve(stamps.size());
  int year = times.is_typical_year ? typical_start_year(stamps, order) : 0;
  int last_month = 0;
  for (const TimeStamp& stamp : stamps) {
    Date date = stamp.date_in(order);
    if (last_month == 12 && date.month == 1) ++year;
    if (last_month == 1 && date.month == 12) --year;
    last_month = date.month;
    if (times.is_typical_year) date.year = year;
    const std::optional<Minute> midnight = midnight_of(date);
    if (!midnight) break;
    times.minutes.push_back(*midnight + stamp.time.minute);
  }
  return times;
}

/// Returns the sum of the absolute time differences between successive rows. The wrong order of day and month makes it
/// large, since the time then jumps by a month at each midnight.
Minute total_variation(const LocalTimes& times) {
  Minute total = 0;
  for (std::size_t i = 1; i < times.minutes.size(); ++i) total += std::abs(times.minutes[i] - times.minutes[i - 1]);
  return total;
}

}  // namespace

LocalTimes read_dates(const Stamps& stamps, std::optional<DateOrder> order, bool may_omit_leap_day) {
  if (order || std::ranges::none_of(stamps, &TimeStamp::has_ambiguous_order))
    return read_in_order(stamps, order.value_or(DateOrder::day_first), may_omit_leap_day);
  LocalTimes by_day = read_in_order(stamps, DateOrder::day_first, may_omit_leap_day);
  LocalTimes by_month = read_in_order(stamps, DateOrder::month_first, may_omit_leap_day);
  if (std::ranges::all_of(stamps, &TimeStamp::has_short_year)) {
    LocalTimes by_year = read_in_order(stamps, DateOrder::year_first, may_omit_leap_day);
    const auto is_worse = [&](const LocalTimes& other) {
      return other.minutes.size() < stamps.size() || total_variation(other) > total_variation(by_year);
    };
    if (by_year.minutes.size() == stamps.size() && is_worse(by_day) && is_worse(by_month)) return by_year;
  }
  if (by_day.minutes.size() != by_month.minutes.size())
    return by_day.minutes.size() > by_month.minutes.size() ? by_day : by_month;
  if (stamps.front().has_points) return by_day;
  if (total_variation(by_month) < total_variation(by_day)) return by_month;
  by_day.order_is_ambiguous =
      total_variation(by_month) == total_variation(by_day) && by_month.minutes != by_day.minutes;
  return by_day;
}

LocalTimes count_days(const Stamps& stamps) {
  LocalTimes times;
  Minute midnight = start_of_year(default_year);
  for (const TimeStamp& stamp : stamps) {
    if (!times.minutes.empty() && midnight + stamp.time.minute < times.minutes.back() - minutes_per_hour)
      midnight += minutes_per_day;
    times.minutes.push_back(midnight + stamp.time.minute);
  }
  return times;
}

}  // namespace gridfront::detail::problems
