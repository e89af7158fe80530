#pragma once

#include <string>
#include <vector>

#include "gridfront/problems/series/series.hpp"
#include "gridfront/problems/uncertainty/scenario_info.hpp"

namespace gridfront::detail::problems {

struct ScenarioSeries : ScenarioInfo {
  SeriesReader reader;
};

struct ScenarioSet {
  std::vector<ScenarioSeries> searched;
  std::vector<ScenarioSeries> unseen;
  std::string summary;
};

/// Declares `scenarios`, with a problem's own further keys.
[[nodiscard]] Option scenarios_option(std::vector<Option> more_keys = {});

/// Generates and reduces scenarios of all the series that `reader` has read. It exhibits them as generated, reduced and
/// unseen, with their probabilities and the reduction's distance. If the problem has no key `scenarios`, those series
/// are the only one, which has no name.
[[nodiscard]] ScenarioSet read_scenarios(const Config& problem, const SeriesReader& reader);

}  // namespace gridfront::detail::problems
