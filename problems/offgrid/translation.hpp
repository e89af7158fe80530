// The configuration keys of the `offgrid` problem, and their translation into a microgrid's site. Each part is bought
// in identical units, and its one parameter is their number.
#pragma once

#include <vector>

#include "gridfront/framework/capabilities/design.hpp"
#include "gridfront/problems/microgrid/site.hpp"
#include "gridfront/problems/series/series.hpp"

namespace gridfront::detail::problems::offgrid {

struct Translation {
  /// Without scenarios. Its parameters are, in order: the units of each renewable source, of the battery, of the
  /// inverter and of the generator; each appliance's start; and the generator's reserve and set point. Stored results
  /// rely on that.
  microgrid::Site site;
  std::vector<Design::Entry> unit_sizes = {};  ///< The size of one unit of each part, such as its kW.
};

[[nodiscard]] std::vector<Option> site_keys();
[[nodiscard]] Translation translate(const Config& problem, const Horizon& horizon);
[[nodiscard]] microgrid::SiteScenario read_scenario(const Config& problem, const ScenarioInfo& info,
                                                    SeriesReader& reader);

}  // namespace gridfront::detail::problems::offgrid
