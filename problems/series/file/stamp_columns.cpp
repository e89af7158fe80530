#include "gridfront/problems/series/file/stamp_columns.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "gridfront/framework/text.hpp"
#include "gridfront/problems/series/file/numbers.hpp"
#include "gridfront/problems/series/file/ten_digit_stamps.hpp"
#include "gridfront/problems/series/measure/zone.hpp"

namespace gridfront::detail::problems {
namespace {

using Index = StampColumns::Index;

/// The largest number in a column of hours: 25:00 written as HHMM, on the day when daylight saving time ends.
constexpr double max_hour_cell = 2500;

bool label_has(const Layout& layout, std::size_t column, std::initializer_list<std::string_view> parts) {
  const std::string label = to_lower(layout.label_of(column));
  return std::ranges::any_of(parts, [&](std::string_view part) { return label.find(part) != std::string::npos; });
}

template <class Test>
bool holds_for_most(const Layout& layout, std::size_t column, const Test& test) {
  const auto passes = [&](const CsvRow& row) { return static_cast<bool>(test(row.cell(column))); };
  return 2 * std::ranges::count_if(layout.sample, passes) > std::ssize(layout.sample);
}

std::size_t distinct_cells(const Layout& layout, std::size_t column) {
  std::set<std::string_view> cells;
  for (const CsvRow& row : layout.sample) cells.insert(row.cell(column));
  return cells.size();
}

bool holds_times_of_day(const Layout& layout, std::size_t column) {
  return layout.kind_of(column) == CellKind::time && holds_for_most(layout, column, [](std::string_view cell) {
           const std::optional<TimeStamp> stamp = parse_time_stamp(cell);  // 13.01.24 and 01-02-2024 could be either.
           const bool is_date = stamp && (midnight_of(stamp->date) ||
                                          (!stamp->has_points && midnight_of(stamp->date_in(DateOrder::month_first))));
           return !is_date && parse_time_of_day(cell);
         });
}

/// Whether a column of numbers holds time stamps. Either its heading must say so, or its numbers must be too long to be
/// measurements.
bool holds_numeric_stamps(const Layout& layout, std::size_t column) {
  if (layout.kind_of(column) != CellKind::number) return false;
  const TenDigits ten_digits = detect_ten_digits(layout, column).value_or(TenDigits::packed);
  const auto parse = [&](std::string_view text) { return parse_numeric_stamp(text, ten_digits); };
  if (!holds_for_most(layout, column, parse)) return false;
  const std::string_view cell = layout.sample.front().cell(column);
  const bool is_day = !layout.has_header() && cell.size() == 8 && midnight_of(parse(cell).value_or(TimeStamp()).date);
  // The length of YYYYMMDDHH, and of Unix time in seconds.
  constexpr std::size_t min_stamp_digits = 10;
  const bool is_long = layout.width() > 1 && ((column == 0 && cell.size() >= min_stamp_digits) || is_day) &&
                       std::ranges::all_of(cell, is_digit);
  const std::vector<std::string> words = words_of(layout.name_of(column));
  return is_long ||
         label_has(layout, column, {"time", "date", "datum", "stamp", "epoch", "unix", "zeit", "yyyy", "fecha"}) ||
         std::ranges::any_of(words, [](const std::string& word) { return is_one_of(word, "ts dt data utc start"); });
}

/// Returns the first column of numbers whose name has one of `words`, and otherwise only qualifiers such as "ending".
Index find_numeric_column(const Layout& layout, std::string_view words) {
  constexpr std::string_view qualifiers =
      "of the ending end beginning start delivery settlement trading operating opr local utc gmt lst lt est pst cst "
      "mst number no nr index";
  for (std::size_t column = 0; column < layout.width(); ++column) {
    const std::vector<std::string> own = words_of(layout.name_of(column));
    const auto is_key = [&](const std::string& word) { return is_one_of(word, words); };
    const auto belongs = [&](const std::string& word) { return is_key(word) || is_one_of(word, qualifiers); };
    if (layout.kind_of(column) == CellKind::number && std::ranges::any_of(own, is_key) &&
        std::ranges::all_of(own, belongs))
      return column;
  }
  return std::nullopt;
}

/// Whether the column has a date only on the first row of each day, as a spreadsheet's merged cells give.
bool dates_each_day_once(const Layout& layout, std::size_t column) {
  const auto is_date_or_empty = [&](const CsvRow& row) {
    return row.cell(column).empty() || (looks_like_time(row.cell(column)) && parse_time_stamp(row.cell(column)));
  };
  return layout.kind_of(column) == CellKind::other && !layout.sample.front().cell(column).empty() &&
         std::ranges::all_of(layout.sample, is_date_or_empty);
}

/// Returns the columns that may hold the dates for the column `values`. If the file has several tables side by side,
/// only those of the nearest table to the left count.
std::vector<std::size_t> date_candidates(const Layout& layout, Index values) {
  std::vector<std::size_t> candidates;
  bool passed_values = false;
  for (std::size_t column = 0; column < layout.width(); ++column) {
    const bool is_date =
        layout.kind_of(column) == CellKind::time
            ? !holds_times_of_day(layout, column)
            : column != values && (holds_numeric_stamps(layout, column) || dates_each_day_once(layout, column));
    if (!is_date) {
      passed_values = passed_values || (layout.kind_of(column) == CellKind::number && !candidates.empty());
      continue;
    }
    const bool starts_again = passed_values && !layout.name_of(column).empty() &&
                              layout.name_of(column) == layout.name_of(candidates.front());
    if (starts_again && column > values.value_or(0)) break;
    if (starts_again) candidates.clear();
    passed_values = passed_values && !starts_again;
    candidates.push_back(column);
  }
  return candidates;
}

/// Ranks the candidates: first readable ones, then those that vary between rows, then starts, then those in UTC or with
/// an offset.
Index best_candidate(const Layout& layout, const std::vector<std::size_t>& candidates, bool wants_dates) {
  if (candidates.empty()) return std::nullopt;
  std::size_t max_distinct = 0;
  for (const std::size_t column : candidates) max_distinct = std::max(max_distinct, distinct_cells(layout, column));
  return std::ranges::max(candidates, {}, [&](std::size_t column) {
    const std::optional<TimeStamp> stamp = parse_time_stamp(layout.sample.front().cell(column));
    const std::optional<TimeZone> zone = TimeZone::mentioned_in(layout.label_of(column));
    const bool is_absolute = (stamp && stamp->time.utc_offset) || (zone && zone->name().starts_with("UTC"));
    const bool is_readable = !wants_dates || stamp || layout.kind_of(column) == CellKind::number;
    // A column with few distinct values is more likely the time at which rows were published or revised.
    const bool varies = 2 * distinct_cells(layout, column) + 2 > max_distinct;
    return std::tuple(is_readable, varies, !label_means_ends(layout.label_of(column)), is_absolute);
  });
}

bool lacks_times(const Layout& layout, const StampColumns& columns) {
  return !columns.stamp || std::ranges::all_of(layout.sample, [&](const CsvRow& row) {
    const std::optional<TimeStamp> stamp = columns.parse(row.cell(*columns.stamp));
    return !stamp || stamp->time.minute == 0;
  });
}

bool holds_whole_numbers(const Layout& layout, std::size_t column, double min_value, double max_value) {
  return std::ranges::all_of(layout.sample, [&](const CsvRow& row) {
    const std::optional<double> number = parse_number(row.cell(column));
    return number >= min_value && number <= max_value && std::ranges::all_of(row.cell(column), is_digit);
  });
}

/// Returns the column after the date if it numbers the hours or periods, whatever its name: it must hold whole numbers
/// that rise within each date.
Index counter_after_date(const Layout& layout, const StampColumns& columns) {
  const std::size_t column = columns.all().back() + 1;
  const std::vector<CsvRow>& rows = layout.sample;
  std::size_t rises = 0;
  std::size_t falls = 0;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (columns.text_in(rows[i]) == columns.text_in(rows[i - 1]))
      ++(parse_number(rows[i].cell(column)) > parse_number(rows[i - 1].cell(column)) ? rises : falls);
  }
  // Measurements fall far more often than this. A counter may fail to rise now and then, as at a clock change.
  constexpr std::size_t min_rises_per_fall = 20;
  return rises > min_rises_per_fall * falls && column + 1 < layout.width() &&
                 holds_whole_numbers(layout, column, 0, max_hour_cell)
             ? Index(column)
             : std::nullopt;
}

void find_time_of_day(const Layout& layout, StampColumns& columns) {
  std::vector<std::size_t> clocks;
  for (std::size_t column = 0; column < layout.width(); ++column) {
    if (holds_times_of_day(layout, column)) clocks.push_back(column);
  }
  const bool follows_date = columns.stamp && std::ranges::count(clocks, *columns.stamp + 1) > 0 &&
                            !label_means_ends(layout.label_of(*columns.stamp + 1));
  columns.time = follows_date ? *columns.stamp + 1 : best_candidate(layout, clocks, false);
  if (columns.time || !columns.has_date()) return;

  columns.hour =
      find_numeric_column(layout, "hour hr hh he hb hourending deliveryhour stunde heure hora ora uur time hhmm");
  if (columns.hour == columns.stamp) columns.hour.reset();  // Numeric dates may themselves be headed "time".
  const Index period = find_numeric_column(
      layout, "period periodo sp settlementperiod interval deliveryinterval quarter ptu isp halfhour");
  if (!columns.hour) {
    columns.hour = period ? period : counter_after_date(layout, columns);
    return;
  }
  columns.minute = find_numeric_column(layout, "minute minutes min mi");
  // Periods of 5 minutes, the shortest that markets use.
  constexpr double max_periods_per_hour = 12;
  const auto is_within_hour = [&](std::string_view cell) {
    return parse_number(cell) >= 1 && parse_number(cell) <= max_periods_per_hour;
  };
  if (!columns.minute && period && holds_for_most(layout, *period, is_within_hour) &&
      distinct_cells(layout, *period) > 1)
    columns.quarter = period;
}

std::optional<double> number_in(const CsvRow& row, Index column, double max_value) {
  if (!column) return 0;
  std::string_view cell = row.cell(*column);
  if (cell.ends_with('*') || cell.ends_with('X')) cell.remove_suffix(1);  // Marks autumn's repeated hour.
  std::optional<double> number = parse_number(cell);
  if (!number) number = read_number(cell, DecimalMark::comma);
  return number >= 0 && number <= max_value ? number : std::nullopt;
}

/// Infers the length of a settlement period from the highest period number, given that a day has at most 25 hours.
double period_minutes(double highest) {
  for (const double minutes : {60.0, 30.0, 15.0, 10.0}) {
    if (highest * minutes <= 25 * minutes_per_hour) return minutes;
  }
  return 5;
}

}  // namespace

std::optional<TimeStamp> StampColumns::parse(std::string_view cell) const {
  return is_numeric ? parse_numeric_stamp(cell, ten_digits.value_or(TenDigits::packed)) : parse_time_stamp(cell);
}

std::vector<std::size_t> StampColumns::all() const {
  std::set<std::size_t> used;
  for (const Index& column : {stamp, year, month, day, time, hour, minute, quarter}) {
    if (column) used.insert(*column);
  }
  return {used.begin(), used.end()};
}

std::string StampColumns::text_in(const CsvRow& row) const {
  std::string text;
  for (const std::size_t column : all()) text.append(row.cell(column)).push_back(' ');
  return std::string(trim(text));
}

bool label_means_ends(std::string_view label) {
  const std::string lower = to_lower(label);
  const std::vector<std::string> words = words_of(lower);
  const auto has_word = [&](std::string_view any_of) {
    return std::ranges::any_of(words, [&](const std::string& word) { return is_one_of(word, any_of); });
  };
  if (has_word("start from von beginning")) return false;
  return has_word("end ending ende to bis tot fin until he endtime enddate settlementdate hourending") ||
         lower.ends_with("periodend") || lower.ends_with("intervalend");
}

StampColumns find_stamp_columns(const Layout& layout, Index values, Index wanted) {
  StampColumns columns;
  columns.stamp = wanted ? wanted : best_candidate(layout, date_candidates(layout, values), true);
  columns.is_numeric = columns.stamp && layout.kind_of(*columns.stamp) == CellKind::number;
  if (columns.is_numeric) columns.ten_digits = detect_ten_digits(layout, *columns.stamp);
  if (!columns.stamp) {
    const Index month = find_numeric_column(layout, "month mo mon mm monat mois mes maand");
    const Index day = find_numeric_column(layout, "day dy dd tag jour dia d\u00EDa dag");
    if (month && day)
      columns = {.year = find_numeric_column(layout, "year yr yyyy jahr ann\u00E9e a\u00F1o jaar"),
                 .month = month,
                 .day = day};
  }
  // Without known names, the first three columns are year, month and day if their ranges fit and the table has room for
  // an hour and a value too. The range of years is narrow, so that few measurements fall within it.
  constexpr std::size_t date_and_hour_columns = 4;
  constexpr double min_year = 1950;
  constexpr double max_year = 2100;
  if (!columns.has_date() && layout.width() > date_and_hour_columns &&
      holds_whole_numbers(layout, 0, min_year, max_year) && holds_whole_numbers(layout, 1, 1, 12) &&
      holds_whole_numbers(layout, 2, 1, 31))
    columns = {.year = 0, .month = 1, .day = 2};
  if (lacks_times(layout, columns)) find_time_of_day(layout, columns);
  return columns;
}

std::optional<TimeStamp> StampCollector::date_in(const CsvRow& row) const {
  if (columns_.stamp) {
    const std::string_view cell = row.cell(*columns_.stamp);
    if (cell.empty() && (columns_.time || columns_.hour) && !stamps_.empty()) return stamps_.back();
    return columns_.parse(cell);
  }
  if (!columns_.day) return TimeStamp();
  const std::optional<double> year = number_in(row, columns_.year, 9999);
  const std::optional<double> month = number_in(row, columns_.month, 12);
  const std::optional<double> day = number_in(row, columns_.day, 31);
  if (!year || !month || !day) return std::nullopt;
  // A year of fewer than four digits is treated as no year, which makes the data a typical year.
  constexpr double min_full_year = 1000;
  return TimeStamp{
      {*year < min_full_year ? 0 : static_cast<int>(*year), static_cast<int>(*month), static_cast<int>(*day)}};
}

bool StampCollector::add(const CsvRow& row) {
  std::optional<TimeStamp> stamp = date_in(row);
  if (!stamp) return false;
  if (columns_.time) {
    const std::optional<TimeOfDay> time = parse_time_of_day(row.cell(*columns_.time));
    if (!time) return false;
    stamp->time = *time;
  } else if (columns_.hour) {
    const std::optional<double> hour = number_in(row, columns_.hour, max_hour_cell);
    const std::optional<double> part = number_in(row, columns_.minute ? columns_.minute : columns_.quarter, 60);
    if (!hour || !part) return false;
    hours_and_parts_.emplace_back(static_cast<float>(*hour), static_cast<int>(*part));
  }
  stamps_.push_back(*stamp);
  return true;
}

StampCollector::Stamps StampCollector::finish() && {
  if (hours_and_parts_.empty()) return {std::move(stamps_)};
  const auto [lowest, highest] = std::ranges::minmax(hours_and_parts_, {}, [](const auto& each) { return each.first; });
  const int max_part = std::ranges::max(hours_and_parts_, {}, [](const auto& each) { return each.second; }).second;
  // A day of 25 hours has 300 periods of 5 minutes. Higher numbers are HHMM, such as 1330 for 13:30.
  constexpr float max_period_number = 300;
  const bool is_packed = highest.first > max_period_number;
  const bool from_one = !is_packed && (lowest.first == 1 || highest.first >= 24) && lowest.first >= 1;
  const double hour_minutes = from_one ? period_minutes(highest.first) : minutes_per_hour;
  // If hours count from 1, hour h is the one that ends at h:00. Minutes that reach 60 then mark the ends of steps in
  // that hour, and minutes that stay below 60 mark their starts.
  const bool parts_are_starts = columns_.minute && max_part > 0 && max_part < 60;
  const bool parts_lie_before =
      from_one && (max_part == 60 || (parts_are_starts && highest.first >= 24 && hours_and_parts_.back().second > 0));
  for (std::size_t i = 0; i < stamps_.size(); ++i) {
    const auto [hour, part] = hours_and_parts_[i];
    // HHMM is 100 h + m, so subtracting 40 h gives 60 h + m.
    double minute = is_packed ? hour - 40 * std::floor(hour / 100) : hour * hour_minutes;
    if (columns_.quarter) {
      minute += (part - (from_one ? max_part : 1)) * 60.0 / std::max(max_part, 1);
    } else if (!is_packed) {
      minute += parts_lie_before ? part - 60 : part;
    }
    stamps_[i].time.minute = static_cast<int>(std::lround(minute));
  }
  return {std::move(stamps_), from_one && !parts_are_starts};
}

}  // namespace gridfront::detail::problems
