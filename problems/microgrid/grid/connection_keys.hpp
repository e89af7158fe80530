// Declares and reads a microgrid's section `grid`.
#pragma once

#include <span>

#include "gridfront/problems/microgrid/grid/connection.hpp"
#include "gridfront/problems/series/series.hpp"
#include "gridfront/problems/uncertainty/scenario_info.hpp"

namespace gridfront::detail::problems::microgrid {

[[nodiscard]] Option connection_option();

/// `problem` has the key `grid`. `load_kw` is the scenario's load.
[[nodiscard]] GridConnection read_connection(const Config& problem, const ScenarioInfo& scenario,
                                             std::span<const double> load_kw, SeriesReader& reader);

}  // namespace gridfront::detail::problems::microgrid
