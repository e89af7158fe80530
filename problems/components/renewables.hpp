// A site's renewable sources, shared by the problems. Each source is a wind turbine, a PV array or a given power series
// (a "profile"), and is reduced to its available output in each time step.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gridfront/problems/series/series.hpp"

namespace gridfront::detail::problems {

struct Renewable {
  std::string name;
  std::vector<double> power_kw;  ///< The available output in each step, before curtailment.
};

/// Declares `renewables`, a map from names to sources. A problem can add `more_keys` of its own to every source.
[[nodiscard]] Option renewables_option(const std::vector<Option>& more_keys = {});
/// Computes the output of each source in `sources`, the value of the key `renewables`. `reader` supplies the weather
/// and power series.
[[nodiscard]] std::vector<Renewable> read_renewables(const Config& sources, SeriesReader& reader);

/// The rated power of one entry of `renewables`, or nothing for a profile, which has no rating.
[[nodiscard]] std::optional<double> rated_kw_of(const Config& source);

}  // namespace gridfront::detail::problems
