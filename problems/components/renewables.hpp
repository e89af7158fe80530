#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gridfront/problems/series/series.hpp"

namespace gridfront::detail::problems {

struct Renewable {
  std::string name;
  std::vector<double> power_kw;  ///< What it could give in each step, before curtailment.
};

/// Declares `renewables`: profiles, wind turbines and PV, by name, each with a problem's own further keys.
[[nodiscard]] Option renewables_option(const std::vector<Option>& more_keys = {});
[[nodiscard]] std::vector<Renewable> read_renewables(const Config& sources, SeriesReader& reader);

/// None for a profile.
[[nodiscard]] std::optional<double> rated_kw_of(const Config& source);

}  // namespace gridfront::detail::problems
