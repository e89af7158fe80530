#include "gridfront/problems/series/series.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "gridfront/problems/series/pattern.hpp"
#include "gridfront/problems/series/synthetic.hpp"
#include "gridfront/problems/series/time_stamp.hpp"

namespace gridfront {
namespace {

constexpr Minute shortest_step = 5;
constexpr Minute longest_step = 60;
constexpr Minute hours_per_year = 8760;
constexpr Minute most_steps = 2'000'000;
constexpr std::string_view usual_start = "2025-01-01";

Option form(std::string name, std::string help, std::vector<Option> keys) {
  keys.push_back(Option::number("scale", "Multiplies every value").or_default(1));
  keys.push_back(Option::number("at_least", "Raises lower values to this, after scaling").optional());
  return Option::section(std::move(name), std::move(help), std::move(keys));
}

Minute start_of(const Config& problem) {
  const std::string_view text = problem.has("start") ? problem["start"].text : usual_start;
  const std::optional<TimeStamp> stamp = parse_time_stamp(text, DateOrder::day_first);
  if (!stamp || text.size() != usual_start.size() || text[4] != '-')
    problem["start"].must("be a date such as 2025-01-31");
  return stamp->clock;
}

}  // namespace

Option series_option(std::string name, std::string help) {
  const Option align = Option::choice("align", "By time stamps, or rows in order from the first", {"time", "position"})
                           .or_default("time");
  return Option::one_of(
             std::move(name), std::move(help),
             {Option::number("", ""),
              form("{file}", "A column of a CSV file",
                   {Option::text("file", "Its path, from the configuration's folder"),
                    Option::text("column", "A header, or a number from 1; not needed for a lone column").optional(),
                    Option::choice("decimal", "The decimal mark, if the file leaves doubt", {"point", "comma"})
                        .optional(),
                    align}),
              form("{values}", "Numbers written out",
                   {Option::list("values", "One a step, from midnight on", Option::number("", "")).sized(1), align}),
              form("{daily}", "The same hours every day", {pattern_option("daily", "The values from midnight on")}),
              form("{distribution}", "Synthetic hours, drawn with data_seed", distribution_keys())})
      .known_as("series");
}

std::vector<Option> horizon_options() {
  return {
      Option::integer("step_minutes", "Length of a step; by default the load's own, or 60")
          .between(shortest_step, longest_step)
          .optional(),
      Option::integer("hours", "Horizon, for a load without a length of its own; by default 8760")
          .between(1, 100 * hours_per_year)
          .optional(),
      Option::text("start", "First day, for a load without time stamps; by default 2025-01-01").optional(),
      Option::integer("data_seed", "Seed of the synthetic series, the same for every run").at_least(0).or_default(1)};
}

SeriesReader::SeriesReader(const Config& problem, const Config& load, Inputs& inputs)
    : inputs_(inputs), data_seed_(problem["data_seed"].count()) {
  const std::vector<double>& frozen = inputs.freeze(problem.path + ".horizon", [&] {
    const Horizon made = make_horizon(problem, load);
    return std::vector{static_cast<double>(made.steps), static_cast<double>(made.step_minutes),
                       static_cast<double>(made.start)};
  });
  horizon_ = {static_cast<std::size_t>(frozen.at(0)), static_cast<Minute>(frozen.at(1)),
              static_cast<Minute>(frozen.at(2))};
}

Horizon SeriesReader::make_horizon(const Config& problem, const Config& load) {
  const Record record = is_recorded(load) ? read_record(load, Sign::not_negative, inputs_) : Record();
  load_is_dated_ = record.start || problem.has("start");
  load_utc_offset_ = record.utc_offset;
  if (is_recorded(load) && problem.has("hours")) problem["hours"].must("be left out, as the load has its own length");
  if (record.start && problem.has("start")) problem["start"].must("be left out, as the load has time stamps");

  Horizon horizon;
  horizon.start = record.start ? *record.start : start_of(problem);
  horizon.step_minutes = problem.has("step_minutes") ? static_cast<Minute>(problem["step_minutes"].number)
                                                     : record.step_minutes.value_or(minutes_per_hour);
  if (horizon.step_minutes < shortest_step || horizon.step_minutes > longest_step) {
    load.fail(fmt::format("has rows {} minutes apart; set {}.step_minutes between {} and {} to resample it",
                          horizon.step_minutes, problem.path, shortest_step, longest_step));
  }
  if (load.has("file") && !record.step_minutes && !problem.has("step_minutes")) {
    inputs_.notice(load.remark("has no time stamps, so each row is taken as 60 minutes; step_minutes changes that"));
  }

  const Minute hours = problem.has("hours") ? static_cast<Minute>(problem["hours"].number) : hours_per_year;
  const Minute duration = is_recorded(load)
                              ? std::ssize(record.values) * record.step_minutes.value_or(horizon.step_minutes)
                              : hours * minutes_per_hour;
  if (duration % horizon.step_minutes != 0) {
    problem["step_minutes"].must(fmt::format("divide the {} minutes that the load lasts", duration));
  }
  if (duration / horizon.step_minutes > most_steps) {
    load.fail(fmt::format("has {} steps; the limit is {}", duration / horizon.step_minutes, most_steps));
  }
  horizon.steps = static_cast<std::size_t>(duration / horizon.step_minutes);
  return horizon;
}

std::vector<double> SeriesReader::read(const Config& series, Sign sign) const {
  const std::vector<double>& values = inputs_.freeze(
      series.path, [&] { return is_recorded(series) ? from_record(series, sign) : from_hours(series, sign); });
  if (values.size() != horizon_.steps) series.fail("was stored with another length than the horizon's");
  return values;
}

std::vector<double> SeriesReader::from_hours(const Config& series, Sign sign) const {
  const Minute first_hour = horizon_.start - minute_of_day(horizon_.start) % minutes_per_hour;
  const auto hours = static_cast<std::size_t>((horizon_.end() - first_hour + minutes_per_hour - 1) / minutes_per_hour);
  const bool drawn = series.has("distribution");
  const Config& pattern = series.is_scalar() ? series : series[drawn ? "mean" : "daily"];

  std::vector<double> values = drawn ? draw_hours(series, first_hour, hours, data_seed_) : std::vector<double>(hours);
  for (std::size_t hour = 0; hour < hours; ++hour) {
    const Config& given = pattern_at(pattern, calendar_hour(first_hour + static_cast<Minute>(hour) * minutes_per_hour));
    if (sign == Sign::not_negative && adjusted(given.number, series) < 0) given.must("not come to less than 0");
    values[hour] = adjusted(drawn ? values[hour] : given.number, series);
    if (sign == Sign::not_negative) values[hour] = std::max(0.0, values[hour]);  // The tail of a normal.
  }
  if (drawn) {
    inputs_.notice(
        series.remark(fmt::format("is synthetic, not measured: drawn from {} distributions with data_seed {}",
                                  series["distribution"].text, data_seed_)));
  }
  return resample(values, first_hour, minutes_per_hour, horizon_);
}

/// When the record starts on the load's clock.
Minute SeriesReader::start_by_time(const Config& series, const Record& record) const {
  if (record.start && load_is_dated_) {
    if (record.utc_offset.has_value() != load_utc_offset_.has_value()) {
      inputs_.notice(series.remark("and the load are taken to share a clock, as only one gives its offset from UTC"));
    }
    return *record.start + (record.utc_offset && load_utc_offset_ ? *load_utc_offset_ - *record.utc_offset : 0);
  }
  // Without stamps on one side, all that is known is that rows count from a midnight.
  const Minute stamped_start = record.start.value_or(horizon_.start);
  if (minute_of_day(stamped_start) != 0) {
    series.fail(
        fmt::format("cannot be aligned with the load: one has no time stamps, and the other starts at {}, not at "
                    "midnight. Add \"align: position\" to pair their first rows",
                    format_time(stamped_start)));
  }
  if (stamped_start != horizon_.start) {
    inputs_.notice(
        series.remark(fmt::format("starts at {0}, but the load has no dates, so it counts from {1}; set the "
                                  "problem's start to keep its weekdays and seasons",
                                  format_time(stamped_start), format_time(horizon_.start))));
  }
  return horizon_.start;
}

std::vector<double> SeriesReader::from_record(const Config& series, Sign sign) const {
  const Record record = read_record(series, sign, inputs_);
  const bool by_position = series["align"].text == "position";
  const bool by_stamps = !by_position && record.start && load_is_dated_;
  const Minute step = record.step_minutes.value_or(horizon_.step_minutes);
  const Minute start = by_position ? horizon_.start : start_by_time(series, record);
  const Minute end = start + std::ssize(record.values) * step;

  const std::string spans =
      by_stamps ? fmt::format("runs from {} to {}, and the load from {} to {}", format_time(start), format_time(end),
                              format_time(horizon_.start), format_time(horizon_.end()))
                : fmt::format(
                      "has {} values{}, and the load has {} steps of {} minutes", record.values.size(),
                      record.step_minutes ? fmt::format(" of {} minutes", step) : " without time stamps, so one a step",
                      horizon_.steps, horizon_.step_minutes);
  if (start > horizon_.start || end < horizon_.end()) {
    const bool long_enough = end - start >= horizon_.end() - horizon_.start;
    series.fail(fmt::format("{}; {}", spans,
                            long_enough
                                ? "use data for the load's dates, or add \"align: position\" to pair their first rows"
                                : "it is shorter than the load, so extend it or shorten the load"));
  }
  if (start < horizon_.start || end > horizon_.end()) {
    if (!by_position && !by_stamps)
      series.fail(spans + "; make them the same length, or add \"align: position\" to cut it");
    inputs_.notice(series.remark(spans + "; the rest is left out"));
  }
  if (step != horizon_.step_minutes || (horizon_.start - start) % step != 0) {
    inputs_.notice(series.remark(fmt::format("has rows of {} minutes from {}; each step of {} minutes takes their mean",
                                             step, format_time(start), horizon_.step_minutes)));
  }
  return resample(record.values, start, step, horizon_);
}

}  // namespace gridfront
