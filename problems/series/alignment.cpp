#include "gridfront/problems/series/alignment.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "gridfront/problems/series/gaps.hpp"
#include "gridfront/problems/series/period.hpp"

namespace gridfront::detail::problems {
namespace {

/// Products and sums of series must stay finite.
constexpr double largest_value = 1e15;

class Aligner {
 public:
  Aligner(const Record& record, const Config& series, Quantity quantity, const Site& site, Inputs& inputs)
      : record_(record),
        series_(series),
        quantity_(quantity),
        site_(site),
        inputs_(inputs),
        way_(series["align"].text),
        step_(record.step_minutes.value_or(site.horizon.step_minutes)),
        load_{site.horizon.start, site.horizon.end()} {}

  Strip in_order(bool may_cut) {
    place_at(load_.start);
    const std::string spans =
        fmt::format("has {} value{}{}, and the load has {} steps of {} minutes", record_.values.size(),
                    record_.values.size() == 1 ? "" : "s",
                    record_.step_minutes ? fmt::format(" of {} minutes", step_) : " without time stamps, so one a step",
                    site_.horizon.steps, site_.horizon.step_minutes);
    const std::string by_dates =
        record_.has_years() && !site_.is_dated ? "give the problem a start to match them by date, " : "";
    if (own_.end < load_.end) {
      if (record_.values.size() == 1) series_.fail(spans + "; for the same value throughout, write just the number");
      if (own_.length() == minutes_per_day)
        series_.fail(spans + R"(; it is shorter than the load, so extend it, or add "align: daily" to repeat it)");
      const bool may_be_coarser = !record_.step_minutes && site_.horizon.steps % record_.values.size() == 0;
      series_.fail(fmt::format(
          "{}; it is shorter than the load, so {}{}extend it or shorten the load", spans, by_dates,
          may_be_coarser ? fmt::format("give it step_minutes: {}, ", load_.length() / std::ssize(record_.values))
                         : ""));
    }
    if (own_.end > load_.end && !may_cut)
      series_.fail(
          fmt::format("{}; {}make them the same length, or add \"align: position\" to cut it", spans, by_dates));
    if (own_.end > load_.end) note(spans + "; the rest is left out");
    return strip([](Minute time) { return std::optional(time); });
  }

  Strip by_time() {
    if (way_ == "position") return in_order(true);
    if (way_ == "daily") return every_day();
    const bool is_typical = record_.has_dates() && !record_.has_years();
    if (way_ != "time" && !record_.has_dates())
      series_["align"].must("be time, daily or position, as the series has no dates");
    if (way_ == "weekdays" && is_typical) series_["align"].must("be dates, as a typical year has no weekdays");
    if (!record_.has_dates() || (!site_.is_dated && !is_typical && way_ == "time" && !is_in_other_zone()))
      return from_midnight();

    place_at(record_.timeline.value().start + lead());
    if (own_.start <= load_.start && own_.end >= load_.end && !is_typical) {
      if (own_.length() > load_.length()) note(spans() + "; the rest is left out");
      return strip([](Minute time) { return std::optional(time); });
    }
    if (is_typical) return mapped(false, "is a typical year");
    return from_other_dates();
  }

 private:
  void note(std::string_view words) const { inputs_.notice(series_.remark(words)); }
  void place_at(Minute start) {
    own_ = {start, start + std::ssize(record_.values) * step_};
    if (site_.zone)
      site_clock_ =
          site_.zone->clock(std::min(own_.start, load_.start), std::max(own_.end, load_.end)).against(site_.lead);
    if (site_clock_.changes.empty()) site_clock_ = site_.horizon.clock;
  }

  [[nodiscard]] std::string shown(Minute time) const { return format_time(site_clock_.reading_at(time)); }

  [[nodiscard]] bool is_in_other_zone() const {
    const Timeline& own = record_.timeline.value();
    return site_.zone && !own.zone.empty() &&
           own.clock.standard_offset() != site_.lead + site_.horizon.clock.standard_offset();
  }

  /// What people do follows their clocks, which change on other dates in another year.
  [[nodiscard]] Minute at_same_reading(Minute time, Minute source) const {
    const Timeline& own = record_.timeline.value();
    const bool knows_both =
        std::ranges::any_of(site_clock_.changes, [&](const Clock::Change& change) { return own_.holds(change.at); });
    if (!follows_weekdays(quantity_) || !record_.has_years() || minutes_per_hour % step_ != 0) return source;
    if (!knows_both && (own.clock.changes.empty() || site_clock_.changes.empty())) return source;
    const Minute summer_then = knows_both
                                   ? site_clock_.offset_at(source) - site_clock_.standard_offset()
                                   : own.clock.offset_at(source - own_.start + own.start) - own.clock.standard_offset();
    const Minute moved = source + site_clock_.offset_at(time) - site_clock_.standard_offset() - summer_then;
    return own_.holds(moved) ? moved : source;
  }

  [[nodiscard]] std::string spans() const {
    return fmt::format("runs from {} to {}, and the load from {} to {}", shown(own_.start), shown(own_.end),
                       shown(load_.start), shown(load_.end));
  }

  Strip every_day() {
    place_at(0);
    const Minute first =
        record_.timeline ? minute_of_day(record_.timeline->clock.reading_at(record_.timeline->start)) : 0;
    if (own_.length() != minutes_per_day || first != 0 || minutes_per_hour % step_ != 0) {
      series_["align"].fail(fmt::format(
          "is daily, which needs one day from midnight in rows of an hour or a part of one, but the series has {} rows "
          "of {} minutes from {}{}",
          record_.values.size(), step_, format_time(first).substr(11),
          record_.step_minutes ? "" : "; step_minutes sets their length"));
    }
    return strip([&](Minute time) { return std::optional(minute_of_day(site_.horizon.clock.reading_at(time))); });
  }

  /// Without dates on one side, all that is known is that rows count from a midnight.
  Strip from_midnight() {
    const Minute own_start = record_.timeline ? record_.timeline->clock.reading_at(record_.timeline->start) : 0;
    if (minute_of_day(own_start) != minute_of_day(load_.start)) {
      series_.fail(
          fmt::format("cannot be aligned with the load: one has no dates, and the other starts at {}, not at midnight. "
                      "Add \"align: position\" to pair their first rows",
                      format_time(minute_of_day(load_.start) != 0 ? load_.start : own_start)));
    }
    if (record_.has_years() && own_start != load_.start) {
      note(
          fmt::format("starts at {}, but the load has no dates, so it counts from {}; set the problem's start to keep "
                      "its weekdays and seasons",
                      format_time(own_start), format_time(load_.start)));
    }
    return in_order(false);
  }

  /// How far the horizon's steady clock is ahead of the record's.
  [[nodiscard]] Minute lead() const {
    const Timeline& own = record_.timeline.value();
    if (site_.zone) {
      const Minute hours_off = site_.lead + site_.horizon.clock.standard_offset() - own.clock.standard_offset();
      if (own.borrows_zone && !site_.zone_is_stated)
        note(fmt::format("names no time zone, and is taken to be in the load's, {}; if it is not, give it a timezone",
                         own.zone));
      if (std::abs(hours_off) > minutes_per_hour || (hours_off != 0 && !record_.has_years()))
        note(fmt::format("is in {}, and is moved by {} onto the clock of {}", own.zone,
                         format_span(std::abs(hours_off)), site_.zone->name()));
      return site_.lead;
    }
    if (!own.zone.empty() || own.clock.changes.empty() != site_.horizon.clock.changes.empty()) {
      note(
          fmt::format("and the load are taken to share a clock in winter, as the load names no time zone{}; set the "
                      "problem's timezone",
                      own.zone.empty() ? "" : " and this is in " + own.zone));
    }
    // A load of one summer cannot show that it is on summer time.
    const bool has_one_offset =
        std::ranges::none_of(own.clock.changes, [&](const Clock::Change& change) { return load_.holds(change.at); });
    return site_.lead + (has_one_offset && site_.horizon.clock.changes.empty() ? own.clock.offset_at(load_.start)
                                                                               : own.clock.standard_offset());
  }

  Strip from_other_dates() {
    const Minute overlap = std::min(own_.end, load_.end) - std::max(own_.start, load_.start);
    const bool by_weekdays = way_ == "weekdays" || (way_ == "time" && follows_weekdays(quantity_));
    if (overlap > zone_slack && way_ == "time") {
      if (load_.length() - overlap > zone_slack || own_.length() < std::max(load_.length(), short_year)) {
        series_.fail(
            fmt::format("{}; use data for all the load's dates, cut the load with from and to, or add \"align: {}\"",
                        spans(), own_.length() >= short_year ? "dates\" or \"align: weekdays" : "position"));
      }
      return mapped(by_weekdays, fmt::format("{}, so {} at one end must come from the other", spans(),
                                             format_span(load_.length() - overlap)));
    }
    if (own_.length() > long_year && overlap <= zone_slack)
      series_.fail(spans() + "; choose one of its years with year, or with from and to");
    if (load_.length() > long_year && way_ == "time")
      series_.fail(spans() + R"(; to repeat it in each year, add "align: dates" or "align: weekdays")");
    return mapped(by_weekdays, spans());
  }

  Strip mapped(bool by_weekdays, const std::string& why) {
    if (minutes_per_day % step_ != 0)
      series_.fail(fmt::format("{}, but steps of {} minutes cannot be matched by date", why, step_));
    note(fmt::format("{}; each of the load's days takes {}", why,
                     by_weekdays ? "the same weekday nearest to its date" : "the same date"));
    return strip([&](Minute time) {
      const std::optional<Minute> source = by_weekdays ? on_same_weekday(time, own_) : on_same_date(time, own_);
      return source ? std::optional(at_same_reading(time, *source)) : std::nullopt;
    });
  }

  template <class SourceOf>
  [[nodiscard]] Strip strip(const SourceOf& source_of) const {
    Strip strip{{}, load_.start - phase_of(load_.start - own_.start, step_), step_};
    if (step_ != site_.horizon.step_minutes || strip.start != load_.start) {
      note(fmt::format("has rows of {} minutes{}; each step of {} minutes takes {}", step_,
                       strip.start != load_.start ? " from " + shown(own_.start) : "", site_.horizon.step_minutes,
                       step_ % site_.horizon.step_minutes == 0 && strip.start == load_.start ? "the row that it lies in"
                                                                                             : "their mean"));
    }
    std::vector<std::size_t> missing;
    for (Minute time = strip.start; time < load_.end; time += step_) {
      const std::optional<Minute> source = source_of(time);
      if (!source) {
        series_.fail(
            fmt::format("{}; it has no day for the load's {}. Use data for the load's dates, or add \"align: "
                        "position\" to pair their first rows",
                        spans(), shown(time)));
      }
      const auto row = static_cast<std::size_t>((*source - own_.start) / step_);
      if (std::isnan(record_.values[row])) missing.push_back(row);
      strip.values.push_back(checked_value(row));
    }
    if (missing.empty()) return strip;
    std::ranges::sort(missing);
    throw InputError({record_.file, record_.lines[missing.front()]},
                     fmt::format("{}. Correct the file, or give {} a fill, such as \"fill: linear\"",
                                 describe_gaps(record_, record_.timeline, missing), series_.path));
  }

  [[nodiscard]] double checked_value(std::size_t row) const {
    const double value = record_.values[row];
    const bool too_low = !may_be_negative(quantity_) && value < 0;
    if (!too_low && !(std::abs(value) > largest_value)) return value;
    throw InputError({record_.file, record_.lines[row]},
                     fmt::format("value {} of {} comes to {:g}; it must {}", row + 1, series_.path, value,
                                 too_low ? "not be negative (at_least: 0 raises such values to zero)"
                                         : "be no larger in size than 1e+15"));
  }

  const Record& record_;
  const Config& series_;
  Quantity quantity_;
  const Site& site_;
  Inputs& inputs_;
  const std::string& way_;
  Minute step_;
  Period load_;
  Period own_;
  Clock site_clock_;  ///< Over both periods, if the site's zone is known.
};

}  // namespace

std::vector<double> Strip::resample(const Horizon& horizon) const {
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

Option align_option() {
  return Option::choice("align",
                        "By time stamps; another year by its dates or weekdays; one day repeated; or rows in order",
                        {"time", "dates", "weekdays", "daily", "position"})
      .or_default("time");
}

Strip align(const Record& record, const Config& series, Quantity quantity, const Site& site, bool sets_horizon,
            Inputs& inputs) {
  Aligner aligner(record, series, quantity, site, inputs);
  return sets_horizon ? aligner.in_order(false) : aligner.by_time();
}

}  // namespace gridfront::detail::problems
