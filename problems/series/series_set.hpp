#pragma once

#include <map>
#include <string>
#include <vector>

#include "gridfront/framework/config/option.hpp"
#include "gridfront/framework/inputs.hpp"
#include "gridfront/problems/series/quantity.hpp"

namespace gridfront {

/// A key of a problem that takes a series in any of its forms: a number, a pattern, a file's column and so on.
struct SeriesKey {
  std::string name;
  std::string help;
  Quantity quantity = Quantity::load;
};

/// A problem's series on one horizon.
struct SeriesSet {
  double step_hours = 1;
  std::vector<std::string> times = {};                     ///< When each step begins: "2025-01-31 13:00".
  std::map<std::string, std::vector<double>> values = {};  ///< By key, a value a step.
  std::vector<std::string> summary = {};                   ///< For Problem::summary().
};

/// Declares those keys, and the ones that shape the horizon, such as `hours` and `timezone`.
[[nodiscard]] std::vector<Option> series_options(const std::vector<SeriesKey>& keys);

/// Reads, converts and aligns them as for a built-in problem. The first key sets the horizon. Throws InputError.
[[nodiscard]] SeriesSet read_series(const std::vector<SeriesKey>& keys, const Config& problem, Inputs& inputs);

}  // namespace gridfront
