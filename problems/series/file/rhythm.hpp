#pragma once

#include <span>
#include <vector>

#include "gridfront/problems/series/measure/calendar.hpp"

namespace gridfront::detail::problems {

/// The step of rows at these times, which may have gaps, repeats and some jitter. Where it changes on the way, as when
/// a market goes from hours to quarter-hours, the shortest. 0 if all times are the same.
[[nodiscard]] Minute find_step(std::vector<Minute> times);

/// How far past a whole step most of the times lie.
[[nodiscard]] Minute find_phase(std::span<const Minute> times, Minute step_minutes);

/// How many steps each of the sorted times lasts: 1, or more within a long run of rows at a longer step. With
/// `are_ends`, a row reaches back from its time.
[[nodiscard]] std::vector<int> find_lengths(std::span<const Minute> times, Minute step_minutes, bool are_ends);

}  // namespace gridfront::detail::problems
