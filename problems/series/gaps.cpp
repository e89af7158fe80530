#include "gridfront/problems/series/gaps.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "gridfront/framework/text.hpp"

namespace gridfront::detail::problems {
namespace {

struct Gap {
  std::size_t first = 0;
  std::size_t end = 0;
};

std::vector<std::size_t> missing_steps(const Cells& cells) {
  std::vector<std::size_t> steps;
  for (std::size_t step = 0; step < cells.values.size(); ++step) {
    if (std::isnan(cells.values[step])) steps.push_back(step);
  }
  return steps;
}

std::vector<Gap> gaps_among(const Cells& cells, const std::vector<std::size_t>& steps) {
  std::vector<Gap> gaps;
  for (const std::size_t step : steps) {
    if (!std::isnan(cells.values[step])) continue;
    if (gaps.empty() || gaps.back().end < step) gaps.push_back({step, step});
    gaps.back().end = step + 1;
  }
  return gaps;
}

std::string gap_words(const Cells& cells, const std::optional<Timeline>& timeline, const Gap& gap) {
  const std::uint32_t first = cells.lines[gap.first];
  const std::uint32_t last = cells.lines[gap.end - 1];
  std::string lines = first == last ? fmt::format("line {}", first)
                                    : fmt::format("lines {} to {}", std::min(first, last), std::max(first, last));
  if (first == 0 || last == 0) {
    std::size_t before = gap.first;
    while (before > 0 && cells.lines[before] == 0) --before;
    const std::size_t count = gap.end - gap.first;
    lines = fmt::format("{} step{} next to line {}", count, count == 1 ? "" : "s", cells.lines[before]);
  }
  return timeline && timeline->dating == Timeline::Dating::dated
             ? fmt::format("{} (from {})", lines, timeline->reading_of(gap.first))
             : lines;
}

/// The value at the same time of day a whole number of periods earlier or, near the start, later.
std::optional<double> a_period_away(const Record& record, std::size_t step, std::size_t period) {
  const std::vector<double>& values = record.values;
  const auto by_the_clock = [&](std::size_t source) {
    if (!record.timeline || record.timeline->step_minutes == 0) return values[source];
    const Timeline& times = *record.timeline;
    const auto offset_at = [&](std::size_t at) {
      return times.clock.offset_at(times.start + static_cast<Minute>(at) * times.step_minutes);
    };
    const std::size_t moved =
        source + static_cast<std::size_t>((offset_at(step) - offset_at(source)) / times.step_minutes);
    return moved < values.size() && !std::isnan(values[moved]) ? values[moved] : values[source];
  };
  if (step >= period) return by_the_clock(step - period);
  for (std::size_t later = step + period; later < values.size(); later += period) {
    if (!std::isnan(values[later])) return by_the_clock(later);
  }
  return std::nullopt;
}

void fill_gap(Record& record, const Gap& gap, const Config& fill, Minute step_minutes) {
  std::vector<double>& values = record.values;
  const bool has_after = gap.end < values.size();
  const double before = values[gap.first > 0 ? gap.first - 1 : gap.end];
  const double after = has_after ? values[gap.end] : before;
  for (std::size_t step = gap.first; step < gap.end; ++step) {
    values[step] = fill.text == "zero" ? 0 : before;
    if (fill.text == "linear")
      values[step] = std::lerp(
          before, after, static_cast<double>(step + 1 - gap.first) / static_cast<double>(gap.end + 1 - gap.first));
    if (!fill.text.starts_with("previous_")) continue;
    const Minute period = fill.text == "previous_day" ? minutes_per_day : minutes_per_week;
    const auto found = period % step_minutes == 0
                           ? a_period_away(record, step, static_cast<std::size_t>(period / step_minutes))
                           : std::nullopt;
    if (!found)
      fill.fail(fmt::format("is {}, but there is no other {} to take a value from", fill.text, fill.text.substr(9)));
    values[step] = *found;
  }
}

}  // namespace

Option fill_option() {
  return Option::choice("fill", "What stands in for missing values; without it they are an error",
                        {"linear", "previous", "previous_day", "previous_week", "zero"})
      .optional();
}

void fill_gaps(Record& record, const Config& series, Minute step_minutes, Inputs& inputs) {
  const std::vector<std::size_t> steps = missing_steps(record);
  if (steps.empty()) return;
  if (steps.size() == record.values.size())
    series["fill"].fail(fmt::format("is {}, but the column has no value at all", series["fill"].text));
  const std::string words = locate(
      {record.file}, fmt::format("{}; {} fills them by the rule {}", describe_gaps(record, record.timeline, steps),
                                 series.path, series["fill"].text));
  if (10 * steps.size() > record.values.size()) {
    inputs.warn(fmt::format("{}, which makes up {} % of it", words, 100 * steps.size() / record.values.size()));
  } else {
    inputs.notice(words);
  }
  for (const Gap& gap : gaps_among(record, steps)) fill_gap(record, gap, series["fill"], step_minutes);
}

std::string describe_gaps(const Cells& cells, const std::optional<Timeline>& timeline,
                          const std::vector<std::size_t>& steps) {
  constexpr std::size_t most_named = 5;
  const std::vector<Gap> gaps = gaps_among(cells, steps);
  std::size_t count = 0;
  std::vector<std::string> named;
  for (const Gap& gap : gaps) {
    count += gap.end - gap.first;
    if (named.size() < most_named) named.push_back(gap_words(cells, timeline, gap));
  }
  if (gaps.size() > most_named) named.push_back(fmt::format("{} more gaps", gaps.size() - most_named));
  return gaps.empty() ? ""
                      : fmt::format("{} missing: {}", count == 1 ? "1 value is" : fmt::format("{} values are", count),
                                    join_words(named, "and"));
}

std::string describe_gaps(const Cells& cells, const std::optional<Timeline>& timeline) {
  return describe_gaps(cells, timeline, missing_steps(cells));
}

}  // namespace gridfront::detail::problems
