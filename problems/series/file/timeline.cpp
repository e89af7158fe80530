#include "gridfront/problems/series/file/timeline.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "gridfront/framework/input_file.hpp"
#include "gridfront/framework/inputs.hpp"
#include "gridfront/problems/series/file/clock_changes.hpp"
#include "gridfront/problems/series/file/dates.hpp"
#include "gridfront/problems/series/file/rhythm.hpp"

namespace gridfront::detail::problems {
namespace {

bool have_true_offsets(const std::vector<TimeStamp>& stamps) {
  const TimeOfDay& first = stamps.front().time;
  const auto is_plausible = [&](const TimeStamp& stamp) {
    return stamp.time.utc_offset &&
           std::abs(*stamp.time.utc_offset - first.utc_offset.value_or(0)) <= minutes_per_hour &&
           std::abs(*stamp.time.utc_offset) <= 14 * minutes_per_hour;
  };
  // "13:00-14:00" reads as an offset too, but as one that runs with the time.
  const auto lead_of = [](const TimeOfDay& time) { return minute_of_day(time.minute + time.utc_offset.value_or(0)); };
  const bool are_ranges =
      stamps.size() > 1 && stamps[1].time.utc_offset != first.utc_offset &&
      std::ranges::all_of(stamps, [&](const TimeStamp& stamp) { return lead_of(stamp.time) == lead_of(first); });
  return !are_ranges && std::ranges::all_of(stamps, is_plausible);
}

class Arranger {
 public:
  Arranger(Cells rows, StampCollector::Stamps stamps, const TimeHints& hints)
      : rows_(std::move(rows)),
        stamps_(std::move(stamps.rows)),
        count_from_one_(stamps.count_from_one),
        hints_(hints),
        has_offsets_(have_true_offsets(stamps_)) {}

  Arrangement arrange() && {
    read_times();
    timeline_.step_minutes = find_step(times_);
    if (step() == 0 && times_.size() > 1)
      fail(1, fmt::format("this row has the time {}, as all do; each needs a time of its own", format_time(times_[1])));
    timeline_.role = hints_.role.value_or(hints_.publisher.role.value_or(StampRole::start));
    refuse_bands();
    if (step() > 0) snap();
    if (step() > 0 && !hints_.role && !hints_.publisher.role) find_role();
    for (Minute& time : times_) time -= timeline_.role == StampRole::end ? step() : 0;
    if (has_offsets_) {
      follow_offsets();
    } else {
      follow_wall_clock();
    }
    fill_steps();
    return std::move(result_);
  }

 private:
  [[nodiscard]] Minute step() const { return timeline_.step_minutes; }
  [[nodiscard]] SourceLocation place_of(std::size_t row) const { return {hints_.file, rows_.lines[row]}; }
  [[noreturn]] void fail(std::size_t row, std::string_view message) const { throw StampFault(place_of(row), message); }
  void note(std::size_t row, std::string_view message) { result_.notices.push_back(locate(place_of(row), message)); }
  [[nodiscard]] Minute offset_of(std::size_t row) const {
    return has_offsets_ ? stamps_[row].time.utc_offset.value_or(0) : 0;
  }

  /// With offsets, all times are put on the first row's clock.
  void read_times() {
    Readings readings =
        hints_.has_dates ? read_dates(stamps_, hints_.order, hints_.publisher.is_weather) : count_days(stamps_);
    if (const std::size_t row = readings.minutes.size(); row < stamps_.size())
      fail(row, "this row's date does not exist");
    if (readings.order_is_in_doubt)
      result_.doubt =
          locate(place_of(0),
                 "the dates could start with the day or with the month; set date_order to day_first or month_first");
    if (readings.is_typical_year) timeline_.dating = Timeline::Dating::typical;
    if (!hints_.has_dates) timeline_.dating = Timeline::Dating::undated;
    times_ = std::move(readings.minutes);
    std::ptrdiff_t lean = 0;
    for (std::size_t row = 1; row < times_.size(); ++row)
      lean += static_cast<int>(times_[row] > times_[row - 1]) - static_cast<int>(times_[row] < times_[row - 1]);
    timeline_.newest_first = lean < 0;
    if (timeline_.newest_first) {
      std::ranges::reverse(times_);
      std::ranges::reverse(stamps_);
      std::ranges::reverse(rows_.values);
      std::ranges::reverse(rows_.lines);
    }
    move_closing_midnights();
    for (std::size_t row = 0; row < times_.size(); ++row) times_[row] += offset_of(0) - offset_of(row);
  }

  /// Some files end each day with 00:00 of that same date, and mean 24:00.
  void move_closing_midnights() {
    for (std::size_t row = 1; row < times_.size(); ++row) {
      const Minute back = times_[row - 1] - times_[row];
      if (stamps_[row].time.minute != 0 || back < minutes_per_day - minutes_per_hour || back >= minutes_per_day)
        continue;
      stamps_[row].time.minute = minutes_per_day;
      times_[row] += minutes_per_day;
    }
  }

  /// A few uneven times of day are a tariff's bands, which no step describes.
  void refuse_bands() const {
    if (hints_.has_dates || step() <= minutes_per_hour || times_.size() >= 24) return;
    for (std::size_t row = 2; row < times_.size(); ++row) {
      if (std::abs(times_[row] - times_[row - 1] - (times_[1] - times_[0])) < minutes_per_hour / 2) continue;
      throw InputError(place_of(row),
                       "these times are unevenly apart, like a tariff's bands; give each hour a row and the series "
                       "\"align: daily\", or write it as {daily: [24 values]}");
    }
  }

  void snap() {
    const Minute common = find_phase(times_, step());
    const Minute off_by = std::min(common, step() - common);
    // Half past may well be meant: it is India's hour in UTC.
    const bool is_meant = 4 * off_by >= std::min(step(), minutes_per_hour) || minutes_per_day % step() != 0;
    const Minute grid = is_meant || timeline_.role == StampRole::within ? common : 0;
    const Minute into_step = hints_.role && grid == 0 ? step() / 2 : grid;  // The user may mean a middle on the hour.
    std::optional<std::size_t> first_moved;
    for (std::size_t row = 0; row < times_.size(); ++row) {
      const Minute past = phase_of(times_[row] - grid + step() / 2, step()) - step() / 2;
      if (3 * std::abs(past) > step()) {
        fail(row, fmt::format("{} lies between the other rows' steps, which are {} apart", format_time(times_[row]),
                              format_span(step())));
      }
      times_[row] -= past + (timeline_.role == StampRole::within ? into_step : 0);
      if (past != 0 && !first_moved) first_moved = row;
    }
    if (first_moved && step() <= minutes_per_hour)
      note(*first_moved, fmt::format("this stamp is a little off the step of {}; it and any like it are rounded",
                                     format_span(step())));
    const auto [earliest, latest] = std::ranges::minmax_element(times_);
    if (static_cast<std::size_t>((*latest - *earliest) / step()) < most_file_steps) return;
    const auto outlier =
        times_[times_.size() / 2] - *earliest > *latest - times_[times_.size() / 2] ? earliest : latest;
    fail(static_cast<std::size_t>(outlier - times_.begin()),
         fmt::format("with {} the file spans more steps than the limit of {}", format_time(*outlier), most_file_steps));
  }

  void find_role() {
    if (stamps_.front().time.is_range || step() >= minutes_per_day) return;
    const bool has_24 = std::ranges::any_of(
        stamps_, [](const TimeStamp& stamp) { return stamp.time.minute == minutes_per_day && !stamp.time.is_range; });
    const bool has_0 = std::ranges::any_of(stamps_, [](const TimeStamp& stamp) { return stamp.time.minute == 0; });
    if (count_from_one_ || (has_24 && !has_0) || names_ends(hints_.label)) {
      timeline_.role = StampRole::end;
      return;
    }
    // A year of UTC has such hours on the clock of UTC+1 too, but then mostly says its offset.
    const auto [earliest, latest] = std::ranges::minmax(times_);
    const Minute last_reading = latest + offset_of(times_.size() - 1) - offset_of(0);
    const bool may_be_chance =
        step() >= minutes_per_hour && (minute_of_day(last_reading) != 0 || offset_of(0) == step());
    if (minute_of_day(earliest) != step() || may_be_chance) return;
    timeline_.role = StampRole::end;
    note(0,
         "the stamps start one step after midnight, so each is taken as the end of its step; if they "
         "are starts, set stamps to start");
  }

  void follow_offsets() {
    const Minute first_offset = offset_of(0);
    std::vector<Clock::Change> seen;
    for (std::size_t row = 0; row < times_.size(); ++row) {
      starts_.emplace_back(times_[row] - first_offset);
      seen.push_back({times_[row] - first_offset + (timeline_.role == StampRole::end ? step() : 0), offset_of(row)});
    }
    if (!std::ranges::is_sorted(seen, {}, &Clock::Change::at)) std::ranges::sort(seen, {}, &Clock::Change::at);
    seen.erase(std::unique(seen.begin(), seen.end(), [](const auto& a, const auto& b) { return a.offset == b.offset; }),
               seen.end());
    timeline_.clock = {seen.front().offset, {seen.begin() + 1, seen.end()}};
    timeline_.zone = TimeZone::fixed(timeline_.clock.standard_offset()).name();
    if (!hints_.zone) return;
    const auto [from, to] = std::ranges::minmax(times_);
    timeline_.clock = hints_.zone->clock(from, to);
    timeline_.zone = hints_.zone->name();
  }

  [[nodiscard]] WallRows wall_rows() const {
    WallRows wall{times_, {}, std::max<Minute>(step(), 1), timeline_.role == StampRole::end};
    for (std::size_t row = 0; row < times_.size(); ++row) {
      const double value = rows_.values[row];
      const WallRows::Content if_present = value == 0 ? WallRows::Content::zero : WallRows::Content::value;
      wall.contents.push_back(std::isnan(value) ? WallRows::Content::nothing : if_present);
      if (count_from_one_) wall.midnights.push_back(times_[row] + step() - stamps_[row].time.minute);
    }
    return wall;
  }

  void follow_wall_clock() {
    const WallRows wall = wall_rows();
    std::optional<TimeZone> own = TimeZone::mentioned_in(hints_.label);
    if (!own) own = hints_.publisher.zone;
    if (hints_.zone && own && hints_.zone->name() != own->name())
      note(0, fmt::format("the file gives its zone as {}, but timezone overrules that with {}", own->name(),
                          hints_.zone->name()));
    std::optional<TimeZone> zone = hints_.zone ? hints_.zone : own;
    timeline_.borrows_zone = !zone && hints_.site_zone;
    if (!zone) zone = hints_.site_zone;

    const bool may_change = timeline_.dating == Timeline::Dating::dated && step() <= minutes_per_hour;
    const auto [from, to] = std::ranges::minmax(times_);
    if (zone) {
      timeline_.zone = zone->name();
      timeline_.clock = zone->clock(from, to);
      if (!may_change) timeline_.clock = {timeline_.clock.standard_offset()};
    }
    Placement placement = place_rows(wall, timeline_.clock);
    if (placement.impossible_row && !hints_.zone) {
      keep_winter_time(*placement.impossible_row);
      placement = place_rows(wall, timeline_.clock);
    }
    // A heading such as GMT+1 often stands over local time, but UTC means UTC.
    const bool is_settled = hints_.zone || (own && own->name() == "UTC") || !timeline_.clock.changes.empty();
    if (const auto inferred = may_change && !is_settled ? infer_clock(wall) : std::nullopt) {
      if (zone)
        result_.notices.push_back(locate(
            {hints_.file},
            fmt::format("its clock changes for summer, and is taken to be {} in winter; if it is not, set timezone",
                        timeline_.zone)));
      timeline_.clock = inferred->against(-timeline_.clock.first_offset);
      placement = place_rows(wall, timeline_.clock);
    }
    if (const std::optional<std::size_t> row = placement.impossible_row) {
      fail(*row, fmt::format("there was no {} in {}, where clocks went forward. If the file keeps winter time all "
                             "year, set timezone to {}",
                             format_time(times_[*row]), timeline_.zone,
                             TimeZone::fixed(timeline_.clock.standard_offset()).name()));
    }
    starts_ = std::move(placement.starts);
  }

  void keep_winter_time(std::size_t row) {
    const TimeZone winter = TimeZone::fixed(timeline_.clock.standard_offset());
    note(row, fmt::format("this row is in the hour that {} skips, so the file is taken to keep {} all year; if it is "
                          "on another clock, set timezone",
                          timeline_.zone, winter.name()));
    timeline_.zone = winter.name();
    timeline_.clock = {timeline_.clock.standard_offset()};
  }

  void note_disorder(std::size_t first_early) {
    std::size_t leaps = 0;
    for (std::size_t row = 1; row < times_.size(); ++row)
      leaps += times_[row] < times_[row - 1] - minutes_per_day ? 1 : 0;
    note(first_early, "this row is out of order; all are sorted by their stamps");
    if (leaps < 3 || !stamps_.front().order_is_open) return;
    result_.notices.push_back(
        std::string(warning_lead) +
        locate({hints_.file},
               fmt::format("its dates leap back {} times; has a spreadsheet swapped the day and the month of some?",
                           leaps)));
  }

  /// The rows that are steps, in order, each time once.
  std::vector<std::size_t> distinct_rows() {
    std::vector<std::size_t> order;
    for (std::size_t row = 0; row < starts_.size(); ++row) {
      if (starts_[row]) order.push_back(row);
    }
    if (order.empty()) fail(0, "every row lies in the hour that summer time skips");
    const auto start_of = [&](std::size_t row) { return starts_[row].value_or(0); };
    if (const auto early = std::ranges::is_sorted_until(order, {}, start_of); early != order.end()) {
      if (times_[*early] < times_[*std::prev(early)]) note_disorder(*early);
      std::ranges::stable_sort(order, {}, start_of);
    }
    std::vector<std::size_t> distinct;
    std::optional<std::pair<std::size_t, std::size_t>> first_repeat;
    for (const std::size_t row : order) {
      if (distinct.empty() || start_of(row) != start_of(distinct.back())) {
        distinct.push_back(row);
        continue;
      }
      const double value = rows_.values[row];
      const double earlier = rows_.values[distinct.back()];
      if (hints_.keeps_repeats || (value != earlier && !std::isnan(value) && !std::isnan(earlier)))
        refuse_repeat(row, distinct.back());
      if (!first_repeat) first_repeat = {row, distinct.back()};
      if (std::isnan(earlier)) distinct.back() = row;
    }
    if (first_repeat && order.size() >= 2 * distinct.size()) refuse_repeat(first_repeat->first, first_repeat->second);
    if (first_repeat)
      note(first_repeat->first,
           fmt::format("this row repeats line {}; it and any like it count once", rows_.lines[first_repeat->second]));
    return distinct;
  }

  [[noreturn]] void refuse_repeat(std::size_t row, std::size_t earlier) const {
    const Minute reading =
        timeline_.clock.reading_at(starts_[row].value_or(0)) + (timeline_.role == StampRole::end ? step() : 0);
    throw RepeatedStamp(place_of(row),
                        fmt::format("this row and line {} both have the time {}; each needs a time of its own",
                                    rows_.lines[earlier], format_time(reading)),
                        rows_.lines[earlier]);
  }

  void fill_steps() {
    const std::vector<std::size_t> order = distinct_rows();
    std::vector<Minute> starts(order.size());
    std::ranges::transform(order, starts.begin(), [&](std::size_t row) { return starts_[row].value_or(0); });
    const Minute length = std::max<Minute>(step(), 1);
    const bool are_ends = timeline_.role == StampRole::end;
    const std::vector<int> lengths = find_lengths(starts, length, are_ends);
    if (const auto held = std::ranges::find_if(lengths, [](int steps) { return steps > 1; }); held != lengths.end()) {
      note(order[static_cast<std::size_t>(held - lengths.begin())],
           fmt::format("rows from here are {} apart, and others {}; each of the longer ones stands for {} steps",
                       format_span(*held * length), format_span(length), *held));
    }
    timeline_.start = starts.front() - (are_ends ? (lengths.front() - 1) * length : 0);
    Cells& steps = result_.steps;
    for (std::size_t i = 0; i < order.size(); ++i) {
      const auto first = static_cast<std::size_t>((starts[i] - timeline_.start + length / 2) / length -
                                                  (are_ends ? lengths[i] - 1 : 0));
      steps.values.resize(first, std::numeric_limits<double>::quiet_NaN());
      steps.lines.resize(first);
      steps.values.resize(first + static_cast<std::size_t>(lengths[i]), rows_.values[order[i]]);
      steps.lines.resize(steps.values.size(), rows_.lines[order[i]]);
    }
  }

  Cells rows_;
  std::vector<TimeStamp> stamps_;
  bool count_from_one_;
  const TimeHints& hints_;
  bool has_offsets_;
  std::vector<Minute> times_;
  std::vector<std::optional<Minute>> starts_;
  Arrangement result_;
  Timeline& timeline_ = result_.timeline;
};

}  // namespace

Arrangement arrange_rows(const Cells& rows, StampCollector::Stamps stamps, const TimeHints& hints) {
  return Arranger(rows, std::move(stamps), hints).arrange();
}

}  // namespace gridfront::detail::problems
