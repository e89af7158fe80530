// Declares and reads the configuration keys that describe a microgrid's site. The kinds of source and of store have
// their own files, in kinds/.
#pragma once

#include <vector>

#include "gridfront/problems/microgrid/site.hpp"
#include "gridfront/problems/uncertainty/scenarios.hpp"

namespace gridfront::detail::problems::microgrid {

[[nodiscard]] std::vector<Option> site_keys();

/// Reads everything but the scenarios. `values_clean_energy` is as for add_control().
[[nodiscard]] Site read_site(const Config& problem, const Horizon& horizon, bool values_clean_energy);
[[nodiscard]] SiteScenario read_site_scenario(const Config& problem, const Site& site, const ScenarioInfo& info,
                                              SeriesReader& reader);

/// Reads `appliances`, and adds each with the parameter for its start.
void add_appliances(const Config& problem, const Horizon& horizon, Site& site);

}  // namespace gridfront::detail::problems::microgrid
