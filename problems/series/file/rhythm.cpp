#include "gridfront/problems/series/file/rhythm.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

namespace gridfront::detail::problems {
namespace {

/// So many equal gaps in a row are a step of their own, and not rows that were lost.
constexpr std::size_t sustained_run = 12;

constexpr std::array<Minute, 18> usual_steps = {1,  2,  3,  4,   5,   6,   10,  12,  15,
                                                20, 30, 60, 120, 180, 240, 360, 720, 1440};

/// Calls `visit` with the first and the last of each run of equally spaced times.
template <class Visit>
void for_each_run(std::span<const Minute> times, const Visit& visit) {
  for (std::size_t first = 0, last = 1; last < times.size(); ++last) {
    if (last + 1 < times.size() && times[last + 1] - times[last] == times[first + 1] - times[first]) continue;
    visit(first, last);
    first = last;
  }
}

Minute commonest(const std::map<Minute, std::size_t>& counts) {
  return std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })->first;
}

/// For a logger whose stamps wander: the usual step near the mean of the ordinary gaps, if there is one.
std::optional<Minute> step_behind_jitter(std::vector<Minute> gaps) {
  std::ranges::sort(gaps);
  const Minute median = gaps[(gaps.size() - 1) / 2];
  std::erase_if(gaps, [&](Minute gap) { return 2 * std::abs(gap - median) >= median; });
  const double mean = std::accumulate(gaps.begin(), gaps.end(), 0.0) / static_cast<double>(gaps.size());
  const Minute step =
      std::ranges::min(usual_steps, {}, [&](Minute each) { return std::abs(static_cast<double>(each) - mean); });
  return 10 * std::abs(static_cast<double>(step) - mean) <= mean ? std::optional(step) : std::nullopt;
}

}  // namespace

Minute find_step(std::vector<Minute> times) {
  if (!std::ranges::is_sorted(times)) std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  if (times.size() < 2) return 0;
  std::map<Minute, std::size_t> counts;
  std::vector<Minute> gaps(times.size() - 1);
  for (std::size_t i = 0; i < gaps.size(); ++i) ++counts[gaps[i] = times[i + 1] - times[i]];
  Minute step = commonest(counts);
  if (counts.size() > 1) step = step_behind_jitter(std::move(gaps)).value_or(step);
  for_each_run(times, [&](std::size_t first, std::size_t last) {
    const Minute gap = times[first + 1] - times[first];
    if (last - first >= sustained_run && step % gap == 0) step = gap;
  });
  return step;
}

Minute find_phase(std::span<const Minute> times, Minute step_minutes) {
  std::map<Minute, std::size_t> counts;
  for (const Minute time : times) ++counts[phase_of(time, step_minutes)];
  return commonest(counts);
}

std::vector<int> find_lengths(std::span<const Minute> times, Minute step_minutes, bool are_ends) {
  std::vector<int> lengths(times.size(), 1);
  for_each_run(times, [&](std::size_t first, std::size_t last) {
    const Minute gap = times[first + 1] - times[first];
    if (last - first < sustained_run || gap <= step_minutes || gap > minutes_per_hour) return;
    // The row at the file's own edge has no neighbour to tell its length, and is like the rest.
    const std::size_t from = are_ends && first > 0 ? first + 1 : first;
    const std::size_t to = !are_ends && last + 1 < times.size() ? last - 1 : last;
    for (std::size_t row = from; row <= to; ++row) lengths[row] = static_cast<int>(gap / step_minutes);
  });
  return lengths;
}

}  // namespace gridfront::detail::problems
