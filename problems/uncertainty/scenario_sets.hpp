// Makes a problem's scenarios, each of which is one realisation of its uncertain time series. It generates many, and
// then reduces them to a few representatives, as the configuration's `scenarios` section (`keys`) asks. With `period:
// day`, the scenarios are cut into days before reduction, which then picks "representative days". Problems do not call
// this directly: read_scenarios() does, and stores the result with the study.
#pragma once

#include <string>
#include <vector>

#include "gridfront/problems/uncertainty/generation.hpp"

namespace gridfront::detail::problems {

using Scenarios = std::vector<Scenario>;

struct GeneratedScenarios {
  Scenarios generated;  ///< The in-sample scenarios before reduction.
  Scenarios kept;       ///< The in-sample scenarios after reduction, on which the search runs.
  /// For each of `kept`, the index in `generated` of the scenario that it equals or, if it is the mean of a cluster, is
  /// nearest to. With the key `levels`, which reduces groups of series separately, this is for the first group.
  std::vector<std::size_t> members;
  Scenarios unseen;  ///< The out-of-sample scenarios, on which solutions are tested.
  /// The reduction's error. Each series that varies is measured in its own standard deviations. The distance between
  /// two scenarios is the root mean square of their differences over all steps of those series. This is the expected
  /// distance from a generated scenario to the nearest kept one; with `levels`, the largest of any group.
  double distance = 0;
};

/// Generates and reduces scenarios of all the series that `reader` has read.
[[nodiscard]] GeneratedScenarios make_scenarios(const Config& keys, const SeriesReader& reader);

/// The values of the key `reducer`, in the order of the enumeration Reducer.
[[nodiscard]] std::vector<std::string> reducer_names();

/// Whether each out-of-sample scenario is a single day instead of a whole horizon. It is true for `period: day` with
/// `risk: cvar`. The search then optimises the mean over the worst days (the conditional value at risk), and a test
/// result is comparable only if it is also a mean over the worst days.
[[nodiscard]] bool tests_on_days(const Config& keys);

/// A scenario's name. `year` is the year that it takes from files of several years (Scenario::year), or 0 if none. The
/// name is that year, as in "2019", or is empty for 0. If the scenario is a single day (`is_day`), the name is the date
/// on which its `horizon` starts, as in "2019-03-05", with `year` as the year unless that is 0.
[[nodiscard]] std::string scenario_label(int year, const Horizon& horizon, bool is_day);
/// The time steps of a scenario. They are `whole`, the problem's horizon, unless the scenario is a single day
/// (`is_day`). Then they are the 24 hours that begin at step `first_step` of `whole`.
[[nodiscard]] Horizon horizon_of(std::size_t first_step, bool is_day, const Horizon& whole);

}  // namespace gridfront::detail::problems
