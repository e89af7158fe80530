#include "gridfront/problems/series/timeline.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "gridfront/framework/errors.hpp"
#include "gridfront/framework/text.hpp"
#include "gridfront/problems/series/time_stamp.hpp"

namespace gridfront {
namespace {

struct Reading {
  Timeline timeline;
  std::size_t regular_rows = 0;
};

Minute commonest(const std::vector<Minute>& gaps) {
  std::map<Minute, std::size_t> counts;
  for (const Minute gap : gaps) ++counts[gap];
  return counts.empty() ? 0
                        : std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })->first;
}

bool ends_day_at_24(const std::string& stamp) {
  return stamp.find(" 24:00") != std::string::npos || stamp.find("T24:00") != std::string::npos;
}

Reading read_in_order(const std::vector<Cell>& cells, const std::string& file, DateOrder order) {
  Reading reading;
  Timeline& timeline = reading.timeline;
  std::vector<TimeStamp> stamps;
  std::vector<Minute> gaps;
  for (const Cell& cell : cells) {
    const std::optional<TimeStamp> stamp = parse_time_stamp(cell.text, order);
    if (!stamp) {
      timeline.fault = locate({file, cell.line}, fmt::format("{} is not a time stamp such as 2024-01-31 13:00 or "
                                                             "31.01.2024 13:00",
                                                             quote(cell.text)));
      break;
    }
    if (!stamps.empty()) {
      const TimeStamp& last = stamps.back();
      gaps.push_back(stamp->clock - stamp->utc_offset.value_or(0) - last.clock + last.utc_offset.value_or(0));
      timeline.offset_changes = timeline.offset_changes || stamp->utc_offset != last.utc_offset;
    }
    stamps.push_back(*stamp);
  }
  if (stamps.empty()) return reading;

  const Minute step = commonest(gaps);
  // Rows in disorder are left as they stand.
  timeline.newest_first = step < 0 && std::ranges::all_of(gaps, [](Minute gap) { return gap <= 0; });
  timeline.step_minutes = std::abs(step);
  const TimeStamp& earliest = timeline.newest_first ? stamps.back() : stamps.front();
  timeline.marks_ends = std::ranges::any_of(cells, [](const Cell& cell) { return ends_day_at_24(cell.text); });
  timeline.start = earliest.clock - (timeline.marks_ends ? timeline.step_minutes : 0);
  timeline.utc_offset = earliest.utc_offset;
  reading.regular_rows = 1 + static_cast<std::size_t>(std::ranges::count(gaps, step));

  const auto irregular = std::ranges::find_if(gaps, [&](Minute gap) { return gap != step || gap == 0; });
  if (irregular != gaps.end()) {
    const auto row = static_cast<std::size_t>(irregular - gaps.begin()) + 1;
    timeline.fault =
        locate({file, cells[row].line},
               fmt::format("{} follows {}, but {}", quote(cells[row].text), quote(cells[row - 1].text),
                           step == 0 ? "each row needs a time of its own"
                                     : fmt::format("the rows are otherwise {} minutes apart (is it a gap, a "
                                                   "repeat or a clock change?)",
                                                   timeline.step_minutes)));
  }
  return reading;
}

}  // namespace

Timeline read_timeline(const std::vector<Cell>& stamps, const std::string& file) {
  // Only one order of day and month keeps the rows a step apart across a midnight.
  const Reading by_day = read_in_order(stamps, file, DateOrder::day_first);
  const Reading by_month = read_in_order(stamps, file, DateOrder::month_first);
  Timeline timeline = (by_month.regular_rows > by_day.regular_rows ? by_month : by_day).timeline;
  if (!timeline.fault && !by_month.timeline.fault && by_month.timeline.start != timeline.start) {
    timeline.fault = locate({file, stamps.front().line},
                            fmt::format("{} could start with the day or with the month; write dates as 2024-01-31",
                                        quote(stamps.front().text)));
  }
  return timeline;
}

}  // namespace gridfront
