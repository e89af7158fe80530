#pragma once

#include <string>
#include <vector>

#include "gridfront/problems/series/series.hpp"

namespace gridfront {

struct Renewable {
  std::string name;
  std::vector<double> power_kw;  ///< What it could give in each step, before curtailment.
};

/// Declares `renewables`: profiles, wind turbines and PV, by name.
[[nodiscard]] Option renewables_option();
[[nodiscard]] std::vector<Renewable> read_renewables(const Config& sources, SeriesReader& reader);

}  // namespace gridfront
