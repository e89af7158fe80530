// The key `grid.outages`: given periods, a series of 0 and 1, or a rate and a mean length to draw them from.
#pragma once

#include <cstdint>
#include <vector>

#include "gridfront/problems/microgrid/grid/connection.hpp"
#include "gridfront/problems/series/series.hpp"
#include "gridfront/problems/uncertainty/scenario_info.hpp"

namespace gridfront::detail::problems::microgrid {

[[nodiscard]] Option outages_option();

/// Whether the grid is down in each time step. Drawn outages depend on `seed` and on the scenario's name.
[[nodiscard]] std::vector<bool> read_outages(const Config& keys, std::uint64_t seed, const ScenarioInfo& scenario,
                                             SeriesReader& reader);

[[nodiscard]] std::vector<Outage> list_outages(const std::vector<bool>& is_down);

}  // namespace gridfront::detail::problems::microgrid
