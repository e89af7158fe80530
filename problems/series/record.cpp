#include "gridfront/problems/series/record.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "gridfront/problems/series/data_file.hpp"

namespace gridfront {
namespace {

/// Products and sums of series must stay finite.
constexpr double largest_value = 1e15;

DataColumn read_named_column(const Config& series, const InputFile& file) {
  ColumnRequest request;
  if (series.has("column")) request.name = series["column"].text;
  if (series.has("decimal"))
    request.decimal = series["decimal"].text == "comma" ? DecimalMark::comma : DecimalMark::point;
  try {
    return read_column(file, request);
  } catch (const MissingColumn& missing) {
    if (series.has("column"))
      series["column"].fail(fmt::format("is {}, but {}", series["column"].shown(), missing.what()));
    series.fail(fmt::format("needs a column, because {}", missing.what()));
  }
}

void take_timeline(const Timeline& timeline, const Config& series, Record& record, Inputs& inputs) {
  if (timeline.fault && series["align"].text == "time") {
    throw InputError(fmt::format("{}. Correct the file, or give {} \"align: position\" to take its rows in order",
                                 *timeline.fault, series.path));
  }
  if (timeline.fault) inputs.notice(fmt::format("{}; {} takes the rows in order", *timeline.fault, series.path));
  if (timeline.marks_ends) inputs.notice(series.remark("has stamps of 24:00, so each is taken as the end of its step"));
  if (timeline.offset_changes) {
    inputs.notice(series.remark("changes its offset from UTC; the clock of its first row holds throughout"));
  }
  if (timeline.fault && timeline.step_minutes == 0) return;
  if (timeline.step_minutes > 0) record.step_minutes = timeline.step_minutes;
  record.start = timeline.start;
  record.utc_offset = timeline.utc_offset;
}

}  // namespace

bool is_recorded(const Config& series) {
  return series.has("file") || series.has("values");
}

double adjusted(double value, const Config& series) {
  if (series.is_scalar()) return value;
  value = value * series["scale"].number + 0.0;
  return series.has("at_least") ? std::max(value, series["at_least"].number) : value;
}

Record read_record(const Config& series, Sign sign, Inputs& inputs) {
  Record record;
  std::function<Place(std::size_t)> place_of;
  if (series.has("file")) {
    const InputFile& file = inputs.file(series["file"]);
    DataColumn column = read_named_column(series, file);
    for (const std::string& notice : column.notices) inputs.notice(notice);
    if (column.timeline) take_timeline(*column.timeline, series, record, inputs);
    record.values = std::move(column.values);
    place_of = [&file, lines = std::move(column.lines)](std::size_t row) { return Place{file.path, lines[row]}; };
  } else {
    record.values = series["values"].numbers();
    place_of = [&](std::size_t row) { return series["values"].items[row].place; };
  }

  for (std::size_t row = 0; row < record.values.size(); ++row) {
    const double value = record.values[row] = adjusted(record.values[row], series);
    const bool too_low = sign == Sign::not_negative && value < 0;
    if (!too_low && std::abs(value) <= largest_value) continue;
    throw InputError(place_of(row), fmt::format("value {} of {} comes to {:g}; it must {}", row + 1, series.path, value,
                                                too_low ? "not be negative (at_least: 0 raises such values to zero)"
                                                        : "be no larger in size than 1e+15"));
  }
  return record;
}

std::vector<double> resample(const std::vector<double>& values, Minute start, Minute step_minutes,
                             const Horizon& horizon) {
  std::vector<double> means(horizon.steps);
  for (std::size_t step = 0; step < horizon.steps; ++step) {
    const Minute from = horizon.time_of(step) - start;
    const Minute to = from + horizon.step_minutes;
    for (Minute row = from / step_minutes; row * step_minutes < to; ++row) {
      const Minute overlap = std::min(to, (row + 1) * step_minutes) - std::max(from, row * step_minutes);
      means[step] += values[row] * (static_cast<double>(overlap) / static_cast<double>(horizon.step_minutes));
    }
  }
  return means;
}

}  // namespace gridfront
