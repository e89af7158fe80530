#pragma once

#include <optional>
#include <vector>

#include "gridfront/problems/series/site.hpp"

namespace gridfront {

/// Values a step apart that cover a horizon, on its steady clock.
struct Strip {
  std::vector<double> values;
  Minute start = 0;
  Minute step_minutes = minutes_per_hour;

  /// A value for each step of the horizon: the mean over that step.
  [[nodiscard]] std::vector<double> resample(const Horizon& horizon) const;
};

/// The keys that choose a part of a file, and how it meets the load.
[[nodiscard]] std::vector<Option> period_keys();
[[nodiscard]] Option align_option();

/// Cuts the record to the series' `year`, or `from` and `to`. Without those, one of several years is cut to `year`.
void choose_period(Record& record, const Config& series, std::optional<int> year);
[[nodiscard]] bool spans_several_years(const Record& record);

/// Lays the record beside the load, and says how. Throws InputError if it does not fit, or a value that is needed is
/// missing or out of range. The record that `sets_horizon` is taken as it stands.
[[nodiscard]] Strip align(const Record& record, const Config& series, Quantity quantity, const Site& site,
                          bool sets_horizon, Inputs& inputs);

}  // namespace gridfront
