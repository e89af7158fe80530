// Declares and reads a microgrid's section `grid`.
#pragma once

#include <array>
#include <vector>

#include "gridfront/problems/microgrid/grid/connection.hpp"
#include "gridfront/problems/series/series.hpp"
#include "gridfront/problems/uncertainty/scenario_info.hpp"

namespace gridfront::detail::problems::microgrid {

[[nodiscard]] Option connection_option();

/// The load less the renewable output in each step, with the sources at their smallest and at their largest sizes.
using NetLoads = std::array<std::vector<double>, 2>;

/// `problem` has the key `grid`.
[[nodiscard]] GridConnection read_connection(const Config& problem, const ScenarioInfo& scenario,
                                             const NetLoads& net_loads_kw, SeriesReader& reader);

}  // namespace gridfront::detail::problems::microgrid
