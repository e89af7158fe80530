#include "gridfront/problems/series/file/clock_changes.hpp"

#include <algorithm>
#include <set>

namespace gridfront::detail::problems {
namespace {

using Content = WallRows::Content;

/// How an export writes the stamps round a change.
enum class Manner {
  by_start,      ///< An end is the start's reading plus a step, even where no clock showed that.
  by_end,        ///< An end is what the clock showed.
  from_midnight  ///< Periods are numbered through, to 23 or 25 hours.
};

std::size_t count_faults(const WallRows& rows, const Placement& placement) {
  Minute earliest = std::numeric_limits<Minute>::max();
  Minute latest = std::numeric_limits<Minute>::min();
  for (const std::optional<Minute>& start : placement.starts) {
    earliest = std::min(earliest, start.value_or(earliest));
    latest = std::max(latest, start.value_or(latest));
  }
  if (earliest > latest) return 0;
  std::vector<bool> is_taken(static_cast<std::size_t>((latest - earliest) / rows.step_minutes) + 1);
  std::size_t faults = is_taken.size();
  for (std::size_t row = 0; row < rows.starts.size(); ++row) {
    const std::optional<Minute>& start = placement.starts[row];
    if (!start) continue;
    auto taken = is_taken[static_cast<std::size_t>((*start - earliest) / rows.step_minutes)];
    faults += taken ? 1 : 0;
    faults -= !taken && rows.contents[row] != Content::nothing ? 1 : 0;
    taken = true;
  }
  return faults;
}

/// Whether two rows that follow each other closely are an hour further apart, or nearer, by their stamps.
bool straddles_a_change(const WallRows& rows, const Placement& placement) {
  std::optional<std::size_t> last;
  for (std::size_t row = 0; row < rows.starts.size(); ++row) {
    if (!placement.starts[row]) {
      if (rows.contents[row] == Content::zero) last.reset();  // It may as well be a measurement.
      continue;
    }
    const Minute apart = last ? placement.starts[row].value_or(0) - placement.starts[*last].value_or(0) : 0;
    if (last && apart > 0 && apart <= minutes_per_hour && apart != rows.starts[row] - rows.starts[*last]) {
      const bool is_within_a_gap = rows.contents[row] == Content::nothing || rows.contents[*last] == Content::nothing;
      if (*last + 1 == row || !is_within_a_gap) return true;
    }
    last = row;
  }
  return false;
}

Placement place_in_manner(const WallRows& rows, const Clock& clock, Manner manner) {
  Placement placement;
  placement.starts.reserve(rows.starts.size());
  std::set<Minute> seen_once;
  const Minute lead = manner == Manner::by_end ? rows.step_minutes : 0;
  for (std::size_t row = 0; row < rows.starts.size(); ++row) {
    const Minute reading = rows.starts[row] + lead;
    if (manner == Manner::from_midnight) {
      placement.starts.emplace_back(clock.times_of(rows.midnights[row]).first + reading - rows.midnights[row]);
      continue;
    }
    const auto [first, last] = clock.times_of(reading);
    if (last < first && rows.contents[row] == Content::value && !placement.impossible_row)
      placement.impossible_row = row;
    const bool is_second = first < last && !seen_once.insert(reading).second;
    placement.starts.push_back(last < first ? std::nullopt : std::optional((is_second ? last : first) - lead));
  }
  placement.faults = count_faults(rows, placement);
  placement.follows_a_change = straddles_a_change(rows, placement);
  return placement;
}

bool is_better(const Placement& one, const Placement& other) {
  return std::pair(one.impossible_row.has_value(), one.faults) <
         std::pair(other.impossible_row.has_value(), other.faults);
}

}  // namespace

Placement place_rows(const WallRows& rows, const Clock& clock) {
  Placement best = place_in_manner(rows, clock, Manner::by_start);
  if (clock.changes.empty()) return best;
  if (rows.stamps_are_ends) {
    if (Placement by_end = place_in_manner(rows, clock, Manner::by_end); is_better(by_end, best))
      best = std::move(by_end);
  }
  if (!rows.midnights.empty()) {
    // Rows that are numbered through fit either way where a day has 24 of them, so they must fit better.
    Placement other = place_in_manner(rows, clock, Manner::from_midnight);
    if (other.faults < best.faults || (best.impossible_row && other.faults == 0)) best = std::move(other);
  }
  return best;
}

std::optional<Clock> infer_clock(const WallRows& rows) {
  // One zone for each set of rules that is or lately was in wide use.
  constexpr std::array zones = {"Europe/Berlin",     "Europe/London",    "Europe/Athens",    "America/New_York",
                                "Australia/Sydney",  "Pacific/Auckland", "America/Santiago", "America/Mexico_City",
                                "America/Sao_Paulo", "Asia/Jerusalem",   "Africa/Cairo",     "Asia/Tehran",
                                "Atlantic/Azores",   "America/Asuncion", "Europe/Moscow"};
  std::size_t fewest_faults = place_rows(rows, {}).faults;
  const auto [from, to] = std::ranges::minmax(rows.starts);
  std::optional<Clock> best;
  for (const char* name : zones) {
    const std::optional<TimeZone> zone = fewest_faults > 0 ? TimeZone::named(name) : std::nullopt;
    if (!zone) continue;
    Clock clock = zone->clock(from, to);
    clock = clock.against(clock.standard_offset());
    const Placement placement = place_rows(rows, clock);
    // A tie goes to the clock: an hour lost on just that night is likelier to be summer time than a gap.
    if (placement.impossible_row || !placement.follows_a_change || placement.faults + (best ? 1 : 0) > fewest_faults)
      continue;
    fewest_faults = placement.faults;
    best = std::move(clock);
  }
  return best;
}

}  // namespace gridfront::detail::problems
