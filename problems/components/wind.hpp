#pragma once

#include <vector>

#include "gridfront/problems/series/series.hpp"

namespace gridfront::detail::problems {

[[nodiscard]] Option wind_option();

/// The output in each step, from a section checked against wind_option().
[[nodiscard]] std::vector<double> wind_power_kw(const Config& source, SeriesReader& reader);

}  // namespace gridfront::detail::problems
