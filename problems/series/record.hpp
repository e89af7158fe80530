#pragma once

#include <optional>
#include <vector>

#include "gridfront/framework/inputs.hpp"
#include "gridfront/problems/series/calendar.hpp"

namespace gridfront {

enum class Sign { any, not_negative };

/// A series as its source has it, already scaled, before it is fitted to a horizon.
struct Record {
  std::vector<double> values;
  std::optional<Minute> step_minutes = {};  ///< None: a row is a step of the horizon.
  std::optional<Minute> start = {};         ///< None: it has no time stamps.
  std::optional<Minute> utc_offset = {};
};

/// Whether the series has a length of its own: it is a file, or a list of values.
[[nodiscard]] bool is_recorded(const Config& series);

[[nodiscard]] Record read_record(const Config& series, Sign sign, Inputs& inputs);

/// A number of the series after its `scale` and `at_least`.
[[nodiscard]] double adjusted(double value, const Config& series);

/// A value for each step of the horizon: the mean over that step of `values`, which start at `start` and cover it.
[[nodiscard]] std::vector<double> resample(const std::vector<double>& values, Minute start, Minute step_minutes,
                                           const Horizon& horizon);

}  // namespace gridfront
