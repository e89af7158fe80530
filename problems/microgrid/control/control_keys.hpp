// Declares and reads a microgrid's section `control`.
#pragma once

#include <memory>

#include "gridfront/problems/microgrid/site.hpp"
#include "gridfront/problems/series/series.hpp"

namespace gridfront::detail::problems::microgrid {

[[nodiscard]] Option control_option();

/// Adds the controller's settings to a site that has all its components. A setting that could change nothing there is
/// left out. `values_clean_energy` says whether an objective or a constraint counts imports by more than their price.
void add_control(const Config& problem, bool values_clean_energy, Site& site);

/// Returns null unless the rule is `adaptive`. `scenario` has all its other series.
[[nodiscard]] std::shared_ptr<const LookAhead> read_look_ahead(const Config& problem, const Site& site,
                                                               const SiteScenario& scenario, SeriesReader& reader);

}  // namespace gridfront::detail::problems::microgrid
