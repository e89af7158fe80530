// The photovoltaic (PV) component. Its output is proportional to irradiance, and is optionally derated for the cell
// temperature, which is estimated from the nominal operating cell temperature (NOCT). docs/dispatch.md has the formula.
#pragma once

#include <vector>

#include "gridfront/problems/series/series.hpp"

namespace gridfront::detail::problems {

/// Declares the configuration keys of a renewable source of type `pv`.
[[nodiscard]] Option pv_option();

/// The available output in each time step. `source` must have been validated against pv_option().
[[nodiscard]] std::vector<double> pv_power_kw(const Config& source, SeriesReader& reader);

/// The output at 1000 W/m2: the key `rated_kw`, or else `area_m2` times `efficiency`.
[[nodiscard]] double pv_rated_kw(const Config& source);

}  // namespace gridfront::detail::problems
