#include "gridfront/problems/series/record.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "gridfront/framework/text.hpp"
#include "gridfront/problems/series/gaps.hpp"

namespace gridfront::detail::problems {
namespace {

std::vector<std::string> date_order_names() {
  return {"day_first", "month_first", "year_first"};
}

DataColumn read_named_column(const Config& series, const InputFile& file, const RecordSetting& setting) {
  ColumnRequest request = column_request(series);
  request.site_zone = setting.site_zone;
  try {
    return DataFile(file, request).read();
  } catch (const MissingColumn& missing) {
    if (series.has("column"))
      series["column"].fail(fmt::format("is {}, but {}", series["column"].shown(), missing.what()));
    series.fail(fmt::format("needs a column, because {}", missing.what()));
  }
}

void drop_absent_rows(DataColumn& column, const Config& series, Inputs& inputs) {
  const auto absent = static_cast<std::size_t>(std::ranges::count(column.lines, 0));
  if (absent == 0) return;
  inputs.notice(
      series.remark(fmt::format("has no row for {} of its steps; align: position closes up the rest", absent)));
  std::size_t step = 0;
  std::erase_if(column.values, [&](double) { return column.lines[step++] == 0; });
  std::erase(column.lines, 0);
}

void judge_stamps(DataColumn& column, const Config& series, Inputs& inputs) {
  const bool by_position = series["align"].text == "position";
  if (const std::optional<std::string>& fault = column.stamp_fault ? column.stamp_fault : column.date_doubt) {
    if (!by_position && column.mixes_series) throw InputError(*fault);
    if (!by_position)
      throw InputError(
          fmt::format("{}. Or give {} \"align: position\" to take its rows in order", *fault, series.path));
    inputs.notice(fmt::format("{}; {} takes the rows in order", *fault, series.path));
  }
  if (by_position && !series.has("fill")) drop_absent_rows(column, series, inputs);
  const Minute own_step = column.timeline ? column.timeline->step_minutes : 0;
  if (own_step > 0 && series.has("step_minutes") && series["step_minutes"].number != static_cast<double>(own_step))
    series["step_minutes"].must(fmt::format("be left out, as the file's stamps are {} apart", format_span(own_step)));
}

/// The unit that the user gives; or else the file's own, unless the user's `scale` may be there to convert it.
Conversion conversion_for(const Config& series, const std::vector<std::string>& unit_texts, Quantity quantity,
                          Minute step_minutes, Inputs& inputs) {
  if (const std::optional<Conversion> stated = stated_conversion(series, quantity)) return *stated;
  for (const std::string& text : unit_texts) {
    const std::optional<Conversion> found = conversion_from(text, quantity);
    if (!found) continue;
    const double factor = found->factor_for(step_minutes);
    if (factor == 1 && found->shift == 0) return *found;
    const std::string way = found->shift != 0 ? "converted" : fmt::format("multiplied by {:g}", factor);
    if (!series.states("scale")) {
      inputs.notice(
          series.remark(fmt::format("is {} to get from the unit in {} to {}", way, quote(text), unit_of(quantity))));
      return *found;
    }
    if (std::abs(series["scale"].number / factor - 1) > 1e-9) {
      inputs.notice(series.remark(
          fmt::format("is in {} and would be {}, but its scale is taken to include that; add unit to have both",
                      quote(text), way)));
    }
    return {};
  }
  if (unit_of(quantity) == "kW" && series.has("file") && step_minutes != minutes_per_hour && !series.states("scale") &&
      !series.has("cumulative")) {
    inputs.notice(series.remark(
        fmt::format("states no unit, and is taken as kW; if it is the energy of each {}, add \"unit: kWh\"",
                    format_span(step_minutes))));
  }
  return {};
}

/// A reading that lasts several steps was taken at one end of them, and the counter rose evenly from there.
void spread_readings(Record& record, const DataColumn& column) {
  const bool are_ends = record.timeline && record.timeline->role == StampRole::end;
  std::vector<double>& values = record.values;
  for (std::size_t first = 0, end = 1; first < values.size(); first = end++) {
    while (end < values.size() && column.is_held(end)) ++end;
    if (end - first == 1 || (are_ends ? first == 0 : end == values.size())) continue;
    const std::size_t from = are_ends ? first - 1 : first;
    const std::size_t to = from + end - first;
    for (std::size_t step = from + 1; step < to; ++step)
      values[step] =
          std::lerp(values[from], values[to], static_cast<double>(step - from) / static_cast<double>(to - from));
  }
}

/// A meter's readings become what it counted from each to the next.
void take_differences(Record& record, const Config& series) {
  if (record.values.size() < 2) series["cumulative"].fail("is true, but there is only one reading");
  for (std::size_t step = 0; step + 1 < record.values.size(); ++step)
    record.values[step] = record.values[step + 1] - record.values[step];
  record.values.pop_back();
  record.lines.erase(record.lines.begin());
  if (record.timeline && record.timeline->role == StampRole::end)
    record.timeline->start += record.timeline->step_minutes;
}

/// An amount is spread over all the steps of its row.
void convert(Record& record, const DataColumn& column, const Conversion& conversion, Minute step_minutes,
             bool is_by_step) {
  for (std::size_t first = 0, end = 1; first < record.values.size(); first = end++) {
    while (!is_by_step && end < record.values.size() && column.is_held(end)) ++end;
    for (std::size_t step = first; step < end; ++step)
      record.values[step] = conversion.apply(record.values[step], static_cast<Minute>(end - first) * step_minutes);
  }
}

DataColumn listed_values(const Config& values) {
  DataColumn column{{values.numbers(), {}}};
  for (const Config& item : values.items) column.lines.push_back(static_cast<std::uint32_t>(item.place.line));
  column.shares_lines = true;
  return column;
}

}  // namespace

void Record::cut(Minute from, Minute to) {
  Timeline& times = timeline.value();
  const auto steps_before = [&](Minute reading) {
    const Minute step = step_minutes.value_or(1);
    return std::clamp<Minute>((times.clock.times_of(reading).first - times.start + step - 1) / step, 0,
                              std::ssize(values));
  };
  const Minute first = steps_before(from);
  const Minute end = std::max(first, steps_before(to));
  values = {values.begin() + first, values.begin() + end};
  lines = {lines.begin() + first, lines.begin() + end};
  times.start += first * times.step_minutes;
}

std::vector<Option> column_keys() {
  return {
      Option::text("column", "A header, or a number from 1; not needed for a lone column").optional(),
      Option::text("timezone", "The clock of its stamps, such as Europe/Berlin or UTC+1").optional(),
      Option::choice("stamps", "Where in its step each stamp lies, if the file leaves doubt",
                     {"start", "end", "middle"})
          .optional(),
      Option::choice("date_order", "How to read 01/02/24, if the file leaves doubt", date_order_names()).optional(),
      Option::text("time_column", "The column of stamps, if there are several; none to ignore them").optional(),
      Option::choice("decimal", "The decimal mark, if the file leaves doubt", {"point", "comma"}).optional(),
      Option::list("missing", "Numbers that mark a missing value; by default -999 and its like", Option::number("", ""))
          .sized(0, 100)
          .optional(),
      Option::named(
          "where", "Takes only the rows with this text, or one of these, in that column",
          Option::one_of("", "", {Option::text("", ""), Option::list("", "", Option::text("", "")).sized(1, 100)}))
          .sized(0, 100)
          .optional()};
}

ColumnRequest column_request(const Config& keys) {
  ColumnRequest request;
  if (keys.has("column")) request.name = keys["column"].text;
  if (keys.has("timezone")) request.zone = read_zone(keys["timezone"]);
  if (keys.has("stamps"))
    request.role = static_cast<StampRole>(index_of(std::vector<std::string>{"start", "end"}, keys["stamps"].text));
  if (keys.has("date_order"))
    request.order = static_cast<DateOrder>(index_of(date_order_names(), keys["date_order"].text));
  if (keys.has("time_column")) request.time_column = keys["time_column"].text;
  if (keys.has("decimal")) request.decimal = keys["decimal"].text == "comma" ? DecimalMark::comma : DecimalMark::point;
  if (keys.has("missing")) request.missing_marks = keys["missing"].numbers();
  for (const Config& filter : keys.has("where") ? keys["where"].items : std::vector<Config>()) {
    std::vector<std::string>& texts = request.filters[filter.key];
    if (filter.is_scalar()) texts.push_back(filter.text);
    for (const Config& item : filter.items) texts.push_back(item.text);
  }
  return request;
}

TimeZone read_zone(const Config& name) {
  const std::optional<TimeZone> zone = TimeZone::named(name.text);
  if (!zone) name.must(TimeZone::rule_for(name.text));
  return *zone;
}

Minute read_date(const Config& date) {
  const std::optional<TimeStamp> stamp = parse_time_stamp(date.text);
  const bool is_iso = stamp && date.text.size() == 10 && date.text[4] == '-';
  const std::optional<Minute> midnight = is_iso ? midnight_of(stamp->date) : std::nullopt;
  if (!midnight) date.must("be a date such as 2025-01-31");
  return *midnight;
}

bool is_recorded(const Config& series) {
  return (series.has("file") && !series.has("outlook")) || series.has("values");
}

std::optional<Conversion> stated_conversion(const Config& series, Quantity quantity) {
  if (!series.has("unit")) return std::nullopt;
  const std::optional<Conversion> conversion = conversion_from(series["unit"].text, quantity);
  if (!conversion) series["unit"].must(fmt::format("be {}", known_units(quantity)));
  return conversion;
}

double adjusted(double value, const Config& series) {
  if (series.is_scalar()) return value;
  value = value * series["scale"].number + 0.0;
  return series.has("at_least") ? std::max(value, series["at_least"].number) : value;
}

Record read_record(const Config& series, const RecordSetting& setting, Inputs& inputs) {
  const InputFile* file = series.has("file") ? &inputs.file(series["file"]) : nullptr;
  DataColumn column = file != nullptr ? read_named_column(series, *file, setting) : listed_values(series["values"]);
  for (const std::string& notice : column.notices) inputs.notice(notice);
  judge_stamps(column, series, inputs);

  Record record{column, file != nullptr ? file->path : series.place.file, {}, column.timeline};
  if (series.has("step_minutes")) record.step_minutes = static_cast<Minute>(series["step_minutes"].number);
  if (column.timeline && column.timeline->step_minutes > 0) record.step_minutes = column.timeline->step_minutes;
  const Minute step_minutes = record.step_minutes.value_or(setting.usual_step_minutes);
  const bool is_cumulative = series.has("cumulative") && series["cumulative"].flag();
  Conversion conversion = conversion_for(series, column.unit_texts, setting.quantity, step_minutes, inputs);
  if (is_cumulative) {
    conversion.is_energy = true;
    spread_readings(record, column);
    // Only a line between two readings is a reading; the other rules are for what was counted.
    if (series.has("fill") && series["fill"].text == "linear") fill_gaps(record, series, step_minutes, inputs);
    take_differences(record, series);
  }
  convert(record, column, conversion, step_minutes, is_cumulative);
  if (series.has("fill")) fill_gaps(record, series, step_minutes, inputs);

  const double scale = series["scale"].number;
  const double least = series.has("at_least") ? series["at_least"].number : -std::numeric_limits<double>::infinity();
  for (double& value : record.values) value = std::max(value * scale + 0.0, least);  // A NaN stays one.
  return record;
}

}  // namespace gridfront::detail::problems
