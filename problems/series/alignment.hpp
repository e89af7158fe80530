#pragma once

#include <vector>

#include "gridfront/problems/series/site.hpp"

namespace gridfront::detail::problems {

/// Values a step apart that cover a horizon, on its steady clock.
struct Strip {
  std::vector<double> values;
  Minute start = 0;
  Minute step_minutes = minutes_per_hour;

  /// A value for each step of the horizon: the mean over that step.
  [[nodiscard]] std::vector<double> resample(const Horizon& horizon) const;
};

/// The key that says how a file meets the load.
[[nodiscard]] Option align_option();

/// Lays the record beside the load, and says how. Throws InputError if it does not fit, or a value that is needed is
/// missing or out of range. The record that `sets_horizon` is taken as it stands.
[[nodiscard]] Strip align(const Record& record, const Config& series, Quantity quantity, const Site& site,
                          bool sets_horizon, Inputs& inputs);

}  // namespace gridfront::detail::problems
