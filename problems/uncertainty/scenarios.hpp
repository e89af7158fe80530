#pragma once

#include <string>
#include <vector>

#include "gridfront/problems/series/series.hpp"

namespace gridfront {

struct Scenario {
  std::string label;  ///< Its year or its day, if it has one of its own.
  double probability = 1;
  double repeats = 1;  ///< How many times its horizon goes into the problem's.
  SeriesReader reader;
};

struct ScenarioSet {
  std::vector<Scenario> searched;
  std::vector<Scenario> unseen;
  std::string summary;
};

/// Declares `scenarios`, with a problem's own further keys.
[[nodiscard]] Option scenarios_option(std::vector<Option> more_keys);

/// Generates and reduces scenarios of all the series that `reader` has read. It exhibits them as generated, reduced and
/// unseen, with their probabilities and the reduction's distance.
[[nodiscard]] ScenarioSet read_scenarios(const Config& keys, const SeriesReader& reader);

/// For a problem without scenarios: exhibits its series as the only one.
void exhibit_only_scenario(const SeriesReader& reader);

}  // namespace gridfront
