#pragma once

#include <vector>

#include "gridfront/problems/series/series.hpp"

namespace gridfront::detail::problems {

[[nodiscard]] Option pv_option();

/// The output in each step, from a section checked against pv_option().
[[nodiscard]] std::vector<double> pv_power_kw(const Config& source, SeriesReader& reader);

[[nodiscard]] double pv_rated_kw(const Config& source);

}  // namespace gridfront::detail::problems
