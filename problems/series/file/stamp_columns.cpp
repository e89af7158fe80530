#include "gridfront/problems/series/file/stamp_columns.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "gridfront/framework/text.hpp"
#include "gridfront/problems/series/file/numbers.hpp"
#include "gridfront/problems/series/measure/zone.hpp"

namespace gridfront::detail::problems {
namespace {

using Index = StampColumns::Index;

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

/// A number is a stamp only under a heading that says so, or if it is too long to be a measurement.
bool holds_numeric_stamps(const Layout& layout, std::size_t column) {
  if (layout.kind_of(column) != CellKind::number || !holds_for_most(layout, column, parse_numeric_stamp)) return false;
  const std::string_view cell = layout.sample.front().cell(column);
  const bool is_day =
      !layout.has_header() && cell.size() == 8 && midnight_of(parse_numeric_stamp(cell).value_or(TimeStamp()).date);
  const bool is_long =
      layout.width() > 1 && ((column == 0 && cell.size() >= 10) || is_day) && std::ranges::all_of(cell, is_digit);
  const std::vector<std::string> words = words_of(layout.name_of(column));
  return is_long ||
         label_has(layout, column, {"time", "date", "datum", "stamp", "epoch", "unix", "zeit", "yyyy", "fecha"}) ||
         std::ranges::any_of(words, [](const std::string& word) { return is_one_of(word, "ts dt data utc start"); });
}

/// The first column of numbers whose name has one of the `words`, and otherwise only words that qualify it.
Index numbered(const Layout& layout, std::string_view words) {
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

/// As a spreadsheet's merged cells do.
bool dates_each_day_once(const Layout& layout, std::size_t column) {
  const auto is_date_or_empty = [&](const CsvRow& row) {
    return row.cell(column).empty() || (looks_like_time(row.cell(column)) && parse_time_stamp(row.cell(column)));
  };
  return layout.kind_of(column) == CellKind::other && !layout.sample.front().cell(column).empty() &&
         std::ranges::all_of(layout.sample, is_date_or_empty);
}

/// With two tables side by side, a column's stamps are the nearest to its left.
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

Index best_candidate(const Layout& layout, const std::vector<std::size_t>& candidates, bool wants_dates) {
  if (candidates.empty()) return std::nullopt;
  std::size_t most_distinct = 0;
  for (const std::size_t column : candidates) most_distinct = std::max(most_distinct, distinct_cells(layout, column));
  return std::ranges::max(candidates, {}, [&](std::size_t column) {
    const std::optional<TimeStamp> stamp = parse_time_stamp(layout.sample.front().cell(column));
    const std::optional<TimeZone> zone = TimeZone::mentioned_in(layout.label_of(column));
    const bool is_absolute = (stamp && stamp->time.utc_offset) || (zone && zone->name().starts_with("UTC"));
    const bool is_readable = !wants_dates || stamp || layout.kind_of(column) == CellKind::number;
    // The time at which a row was published or changed is no use, and mostly repeats.
    const bool varies = 2 * distinct_cells(layout, column) + 2 > most_distinct;
    return std::tuple(is_readable, varies, !names_ends(layout.label_of(column)), is_absolute);
  });
}

bool lacks_times(const Layout& layout, const StampColumns& columns) {
  return !columns.stamp || std::ranges::all_of(layout.sample, [&](const CsvRow& row) {
    const std::string_view cell = row.cell(*columns.stamp);
    const std::optional<TimeStamp> stamp = columns.is_numeric ? parse_numeric_stamp(cell) : parse_time_stamp(cell);
    return !stamp || stamp->time.minute == 0;
  });
}

bool holds_whole_numbers(const Layout& layout, std::size_t column, double least, double most) {
  return std::ranges::all_of(layout.sample, [&](const CsvRow& row) {
    const std::optional<double> number = parse_number(row.cell(column));
    return number >= least && number <= most && std::ranges::all_of(row.cell(column), is_digit);
  });
}

/// A column that no known name gives away, but that rises through each date's rows, as hours do.
Index counter_after_date(const Layout& layout, const StampColumns& columns) {
  const std::size_t column = columns.all().back() + 1;
  const std::vector<CsvRow>& rows = layout.sample;
  std::size_t rises = 0;
  std::size_t falls = 0;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (columns.text_in(rows[i]) == columns.text_in(rows[i - 1]))
      ++(parse_number(rows[i].cell(column)) > parse_number(rows[i - 1].cell(column)) ? rises : falls);
  }
  return rises > 20 * falls && column + 1 < layout.width() && holds_whole_numbers(layout, column, 0, 2500)
             ? Index(column)
             : std::nullopt;
}

void find_time_of_day(const Layout& layout, StampColumns& columns) {
  std::vector<std::size_t> clocks;
  for (std::size_t column = 0; column < layout.width(); ++column) {
    if (holds_times_of_day(layout, column)) clocks.push_back(column);
  }
  const bool follows_date = columns.stamp && std::ranges::count(clocks, *columns.stamp + 1) > 0 &&
                            !names_ends(layout.label_of(*columns.stamp + 1));
  columns.time = follows_date ? *columns.stamp + 1 : best_candidate(layout, clocks, false);
  if (columns.time || !columns.has_date()) return;

  columns.hour = numbered(layout, "hour hr hh he hb hourending deliveryhour stunde heure hora ora uur time hhmm");
  const Index period =
      numbered(layout, "period periodo sp settlementperiod interval deliveryinterval quarter ptu isp halfhour");
  if (!columns.hour) {
    columns.hour = period ? period : counter_after_date(layout, columns);
    return;
  }
  columns.minute = numbered(layout, "minute minutes min mi");
  const auto is_within_hour = [](std::string_view cell) { return parse_number(cell) >= 1 && parse_number(cell) <= 12; };
  if (!columns.minute && period && holds_for_most(layout, *period, is_within_hour) &&
      distinct_cells(layout, *period) > 1)
    columns.quarter = period;
}

std::optional<double> number_in(const CsvRow& row, Index column, double most) {
  if (!column) return 0;
  std::string_view cell = row.cell(*column);
  if (cell.ends_with('*') || cell.ends_with('X')) cell.remove_suffix(1);  // The hour that autumn repeats.
  std::optional<double> number = parse_number(cell);
  if (!number) number = read_number(cell, DecimalMark::comma);
  return number >= 0 && number <= most ? number : std::nullopt;
}

/// The length of a day's periods, from how high they count on the longest day.
double period_minutes(double highest) {
  for (const double minutes : {60.0, 30.0, 15.0, 10.0}) {
    if (highest * minutes <= 25 * minutes_per_hour) return minutes;
  }
  return 5;
}

}  // namespace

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

bool names_ends(std::string_view label) {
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
  if (!columns.stamp) {
    const Index month = numbered(layout, "month mo mon mm monat mois mes maand");
    const Index day = numbered(layout, "day dy dd tag jour dia d\u00EDa dag");
    if (month && day)
      columns = {.year = numbered(layout, "year yr yyyy jahr ann\u00E9e a\u00F1o jaar"), .month = month, .day = day};
  }
  if (!columns.has_date() && layout.width() > 4 && holds_whole_numbers(layout, 0, 1950, 2100) &&
      holds_whole_numbers(layout, 1, 1, 12) && holds_whole_numbers(layout, 2, 1, 31))
    columns = {.year = 0, .month = 1, .day = 2};
  if (lacks_times(layout, columns)) find_time_of_day(layout, columns);
  return columns;
}

std::optional<TimeStamp> StampCollector::date_in(const CsvRow& row) const {
  if (columns_.stamp) {
    const std::string_view cell = row.cell(*columns_.stamp);
    if (cell.empty() && (columns_.time || columns_.hour) && !stamps_.empty()) return stamps_.back();
    return columns_.is_numeric ? parse_numeric_stamp(cell) : parse_time_stamp(cell);
  }
  if (!columns_.day) return TimeStamp();
  const std::optional<double> year = number_in(row, columns_.year, 9999);
  const std::optional<double> month = number_in(row, columns_.month, 12);
  const std::optional<double> day = number_in(row, columns_.day, 31);
  if (!year || !month || !day) return std::nullopt;
  return TimeStamp{{*year < 1000 ? 0 : static_cast<int>(*year), static_cast<int>(*month), static_cast<int>(*day)}};
}

bool StampCollector::add(const CsvRow& row) {
  std::optional<TimeStamp> stamp = date_in(row);
  if (!stamp) return false;
  if (columns_.time) {
    const std::optional<TimeOfDay> time = parse_time_of_day(row.cell(*columns_.time));
    if (!time) return false;
    stamp->time = *time;
  } else if (columns_.hour) {
    const std::optional<double> hour = number_in(row, columns_.hour, 2500);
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
  const int most_parts = std::ranges::max(hours_and_parts_, {}, [](const auto& each) { return each.second; }).second;
  const bool is_packed = highest.first > 300;  // 1330 for 13:30.
  const bool from_one = !is_packed && (lowest.first == 1 || highest.first >= 24) && lowest.first >= 1;
  const double hour_minutes = from_one ? period_minutes(highest.first) : minutes_per_hour;
  // Beside hours from 1, minutes up to 60 are ends, and minutes from 0 are starts within the hour that ends.
  const bool parts_are_starts = columns_.minute && most_parts > 0 && most_parts < 60;
  const bool parts_lie_before =
      from_one && (most_parts == 60 || (parts_are_starts && highest.first >= 24 && hours_and_parts_.back().second > 0));
  for (std::size_t i = 0; i < stamps_.size(); ++i) {
    const auto [hour, part] = hours_and_parts_[i];
    double minute = is_packed ? hour - 40 * std::floor(hour / 100) : hour * hour_minutes;
    if (columns_.quarter) {
      minute += (part - (from_one ? most_parts : 1)) * 60.0 / std::max(most_parts, 1);
    } else if (!is_packed) {
      minute += parts_lie_before ? part - 60 : part;
    }
    stamps_[i].time.minute = static_cast<int>(std::lround(minute));
  }
  return {std::move(stamps_), from_one && !parts_are_starts};
}

}  // namespace gridfront::detail::problems
