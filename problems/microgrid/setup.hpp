// Makes the `microgrid` problem available to configuration files.
#pragma once

#include <string>
#include <vector>

#include "gridfront/framework/registry.hpp"
#include "gridfront/problems/microgrid/microgrid.hpp"

namespace gridfront::detail::problems::microgrid {

/// Registers the problem's configuration keys, and the factory that validates them and builds the problem.
void register_microgrid(Registry& registry);

// `offgrid` builds its problem with the following too.

/// Reads `objectives` and `constraints`.
[[nodiscard]] PlanningProblem::Setup read_setup(const Config& problem);

/// Whether an objective or a constraint already says how much load may go unserved.
[[nodiscard]] bool weighs_unserved_load(const PlanningProblem::Setup& setup);

/// Adds a `max` on the unserved share of the load. `key` is what messages call that limit.
void limit_unserved_share(double share, std::string key, PlanningProblem::Setup& setup);

/// Whether the horizon, or each scenario's, is so short that the stores' first levels matter much to a year's totals.
[[nodiscard]] bool has_short_horizon(const Config& problem, const Horizon& horizon);

/// A line for the summary on each appliance, and one on the limit to the unserved load.
[[nodiscard]] std::vector<std::string> load_summary(const Site& site, const PlanningProblem::Setup& setup);

/// Builds the problem `Derived` for a site without scenarios, with those that `problem` asks for. `read_scenario` reads
/// the series of one, and `more` are the arguments that Derived's constructor takes after the site and the setup.
template <class Derived, class ReadScenario, class... More>
[[nodiscard]] std::unique_ptr<Derived> with_scenarios(const Config& problem, const SeriesReader& reader,
                                                      const Site& site, PlanningProblem::Setup setup,
                                                      const ReadScenario& read_scenario, const More&... more) {
  return plan_over_scenarios(problem, reader, std::move(setup),
                             [&](std::vector<ScenarioSeries>& all_series, PlanningProblem::Setup own_setup) {
                               Site own = site;
                               for (ScenarioSeries& series : all_series) {
                                 own.add_scenario(read_scenario(problem, series, series.reader));
                                 if (own.yearly_load_kwh(own.scenarios.back()) == 0)
                                   problem["load"].fail("is always 0 or less, so there is nothing to size");
                               }
                               return std::make_unique<Derived>(std::move(own), std::move(own_setup), more...);
                             });
}

}  // namespace gridfront::detail::problems::microgrid
