#include "gridfront/problems/series/site.hpp"

#include <fmt/core.h>

namespace gridfront::detail::problems {
namespace {

constexpr Minute shortest_step = 5;
constexpr Minute longest_step = 60;
constexpr Minute hours_per_year = 8760;
constexpr Minute most_steps = 2'000'000;

void note_assumed_step(const Config& load, std::size_t rows, Inputs& inputs) {
  for (const Minute minutes : {30, 15, 10, 5}) {
    const Minute days = static_cast<Minute>(rows) * minutes / minutes_per_day;
    if (static_cast<Minute>(rows) * minutes % minutes_per_day != 0 || (days != 365 && days != 366)) continue;
    inputs.warn(load.remark(fmt::format(
        "has no time stamps, so each row is taken as 60 minutes; if its {} rows are one year, give it step_minutes: {}",
        rows, minutes)));
    return;
  }
  inputs.notice(load.remark("has no time stamps, so each row is taken as 60 minutes; step_minutes changes that"));
}

Horizon measure_horizon(const Config& problem, const Config& load, const std::optional<Record>& record,
                        Inputs& inputs) {
  const bool has_own_step = record && record->step_minutes;
  const Minute own_step = record ? record->step_minutes.value_or(minutes_per_hour) : minutes_per_hour;
  Horizon horizon;
  horizon.step_minutes = problem.has("step_minutes") ? static_cast<Minute>(problem["step_minutes"].number) : own_step;
  if (horizon.step_minutes < shortest_step || horizon.step_minutes > longest_step) {
    load.fail(fmt::format("has rows {} minutes apart; set {}.step_minutes between {} and {} to resample it",
                          horizon.step_minutes, problem.path, shortest_step, longest_step));
  }
  if (record && load.has("file") && !has_own_step && !problem.has("step_minutes"))
    note_assumed_step(load, record->values.size(), inputs);
  if (record && problem.states("hours")) problem["hours"].must("be left out, as the load has its own length");

  const Minute hours = problem.has("hours") ? static_cast<Minute>(problem["hours"].number) : hours_per_year;
  const Minute duration =
      record ? std::ssize(record->values) * (has_own_step ? own_step : horizon.step_minutes) : hours * minutes_per_hour;
  if (duration % horizon.step_minutes != 0) {
    problem["step_minutes"].must(
        fmt::format("divide the {} minutes that the load lasts{}", duration,
                    record && record->has_years() ? "; from and to cut it to whole days" : ""));
  }
  if (duration / horizon.step_minutes > most_steps)
    load.fail(fmt::format("has {} steps; the limit is {}", duration / horizon.step_minutes, most_steps));
  horizon.steps = static_cast<std::size_t>(duration / horizon.step_minutes);
  return horizon;
}

}  // namespace

std::vector<Option> horizon_options() {
  return {
      Option::integer("step_minutes", "Length of a step; by default the load's own, or 60")
          .between(shortest_step, longest_step)
          .optional(),
      Option::integer("hours", "Horizon, for a load without a length of its own; by default 8760")
          .between(1, 100 * hours_per_year)
          .optional(),
      Option::text("start", "First day, for a load without dates; by default 2025-01-01").optional(),
      Option::text("timezone", "The site's clock, for tariffs, days and files that name no zone; by default the load's")
          .optional(),
      Option::integer("data_seed", "Seed of the synthetic series, the same for every run").at_least(0).or_default(1)};
}

Site make_site(const Config& problem, const Config& load, const std::optional<Record>& record, Inputs& inputs) {
  Site site{measure_horizon(problem, load, record, inputs)};
  Horizon& horizon = site.horizon;
  const Timeline stamps = record ? record->timeline.value_or(Timeline()) : Timeline();
  const bool has_years = record && record->has_years();
  if (has_years && problem.has("start")) problem["start"].must("be left out, as the load has time stamps");
  site.is_dated = has_years || problem.has("start") || (problem.has("scenarios") && problem["scenarios"].has("years"));
  site.zone_is_stated = problem.has("timezone");
  site.zone = site.zone_is_stated ? read_zone(problem["timezone"]) : TimeZone::named(stamps.zone);

  if (stamps.zone == "UTC" && !site.zone_is_stated)
    inputs.notice(
        load.remark("is in UTC, so days and daily patterns follow UTC; if the site keeps another clock, set the "
                    "problem's timezone"));

  const Minute first_stamp = stamps.clock.reading_at(stamps.start);
  Minute first_reading = record && record->timeline ? first_stamp : start_of_year(usual_year);
  if (problem.has("start")) first_reading = read_date(problem["start"]) + minute_of_day(first_reading);
  const Clock clock =
      site.zone_is_stated ? site.zone.value().clock(first_reading, first_reading + horizon.end()) : stamps.clock;
  const Minute start = has_years ? stamps.start : clock.times_of(first_reading).first;
  site.lead = clock.offset_at(start);
  horizon.start = start + site.lead;
  horizon.clock = clock.against(site.lead);
  horizon.clock.first_offset = 0;
  std::erase_if(horizon.clock.changes,
                [&](const Clock::Change& change) { return change.at <= horizon.start || change.at > horizon.end(); });
  return site;
}

}  // namespace gridfront::detail::problems
