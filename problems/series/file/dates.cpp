#include "gridfront/problems/series/file/dates.hpp"

#include <algorithm>
#include <cstdlib>

namespace gridfront::detail::problems {
namespace {

using Stamps = std::vector<TimeStamp>;

bool is_leap_day(const Date& date) {
  return date.month == 2 && date.day == 29;
}

/// Whether the months follow each other once, while the years jump or are not given.
bool is_typical(const Stamps& stamps, DateOrder order) {
  bool jumps = false;
  for (std::size_t i = 0; i < stamps.size(); ++i) {
    const Date date = stamps[i].date_in(order);
    if (date.year == 0) return true;
    const Date last = stamps[i > 0 ? i - 1 : 0].date_in(order);
    const bool ends_last_day = i + 1 == stamps.size() && stamps[i].time.minute == 0;
    if (ends_last_day) break;
    // With stamps that are ends, a month's first is still of the year before.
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

/// The usual year, or its neighbour if that puts a leap day where the stamps have one.
int typical_start_year(const Stamps& stamps, DateOrder order) {
  const bool has_leap_day =
      std::ranges::any_of(stamps, [&](const TimeStamp& stamp) { return is_leap_day(stamp.date_in(order)); });
  if (!has_leap_day) return usual_year;
  return usual_year - (stamps.front().date_in(order).month <= 2 ? 1 : 2);
}

Readings read_in_order(const Stamps& stamps, DateOrder order, bool may_omit_leap_day) {
  Readings readings{{}, is_typical(stamps, order) || (may_omit_leap_day && omits_leap_day(stamps, order))};
  readings.minutes.reserve(stamps.size());
  int year = readings.is_typical_year ? typical_start_year(stamps, order) : 0;
  int last_month = 0;
  for (const TimeStamp& stamp : stamps) {
    Date date = stamp.date_in(order);
    if (last_month == 12 && date.month == 1) ++year;
    if (last_month == 1 && date.month == 12) --year;
    last_month = date.month;
    if (readings.is_typical_year) date.year = year;
    const std::optional<Minute> midnight = midnight_of(date);
    if (!midnight) break;
    readings.minutes.push_back(*midnight + stamp.time.minute);
  }
  return readings;
}

/// How far the rows leap in all. The wrong order of day and month leaps by a month at each midnight.
Minute travel(const Readings& readings) {
  Minute total = 0;
  for (std::size_t i = 1; i < readings.minutes.size(); ++i)
    total += std::abs(readings.minutes[i] - readings.minutes[i - 1]);
  return total;
}

}  // namespace

Readings read_dates(const Stamps& stamps, std::optional<DateOrder> order, bool may_omit_leap_day) {
  if (order || std::ranges::none_of(stamps, &TimeStamp::order_is_open))
    return read_in_order(stamps, order.value_or(DateOrder::day_first), may_omit_leap_day);
  Readings by_day = read_in_order(stamps, DateOrder::day_first, may_omit_leap_day);
  Readings by_month = read_in_order(stamps, DateOrder::month_first, may_omit_leap_day);
  if (std::ranges::all_of(stamps, &TimeStamp::has_short_year)) {
    Readings by_year = read_in_order(stamps, DateOrder::year_first, may_omit_leap_day);
    const auto is_worse = [&](const Readings& other) {
      return other.minutes.size() < stamps.size() || travel(other) > travel(by_year);
    };
    if (by_year.minutes.size() == stamps.size() && is_worse(by_day) && is_worse(by_month)) return by_year;
  }
  if (by_day.minutes.size() != by_month.minutes.size())
    return by_day.minutes.size() > by_month.minutes.size() ? by_day : by_month;
  if (stamps.front().has_points) return by_day;
  if (travel(by_month) < travel(by_day)) return by_month;
  by_day.order_is_in_doubt = travel(by_month) == travel(by_day) && by_month.minutes != by_day.minutes;
  return by_day;
}

Readings count_days(const Stamps& stamps) {
  Readings readings;
  Minute midnight = start_of_year(usual_year);
  for (const TimeStamp& stamp : stamps) {
    if (!readings.minutes.empty() && midnight + stamp.time.minute < readings.minutes.back() - minutes_per_hour)
      midnight += minutes_per_day;
    readings.minutes.push_back(midnight + stamp.time.minute);
  }
  return readings;
}

}  // namespace gridfront::detail::problems
