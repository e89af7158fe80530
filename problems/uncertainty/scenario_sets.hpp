// Runs scenario generation and then scenario reduction, as the configuration's `scenarios` section (`keys`) asks.
// Problems do not call this directly: read_scenarios() does, and stores the result with the study.
#pragma once

#include <string>
#include <vector>

#include "gridfront/problems/uncertainty/generation.hpp"

namespace gridfront::detail::problems {

using Scenarios = std::vector<Scenario>;

struct GeneratedScenarios {
  Scenarios generated;               ///< The in-sample scenarios before reduction.
  Scenarios kept;                    ///< The in-sample scenarios after reduction, on which the search runs.
  std::vector<std::size_t> members;  ///< For each of `kept`, the index of the nearest of `generated`.
  Scenarios unseen;                  ///< The out-of-sample scenarios, on which solutions are tested.
  double distance = 0;               ///< The reduction's error, as a root mean square in standard deviations.
};

/// Generates and reduces scenarios of all the series that `reader` has read.
[[nodiscard]] GeneratedScenarios make_scenarios(const Config& keys, const SeriesReader& reader);

/// The values of the key `reducer`, in the order of the enumeration Reducer.
[[nodiscard]] std::vector<std::string> reducer_names();

/// Whether the out-of-sample scenarios are split into days too. That is so for representative days under the
/// conditional value at risk, because a mean over the worst days can only be compared with another such mean.
[[nodiscard]] bool tests_on_days(const Config& keys);

/// A scenario's name: its year, or its date if `is_day`. `year` is 0 if the scenario has no year of its own.
[[nodiscard]] std::string scenario_label(int year, const Horizon& horizon, bool is_day);
/// A scenario's horizon: the day that starts at `first_step` if `is_day`, and otherwise `whole`.
[[nodiscard]] Horizon horizon_of(std::size_t first_step, bool is_day, const Horizon& whole);

}  // namespace gridfront::detail::problems
