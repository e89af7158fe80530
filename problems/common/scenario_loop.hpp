// The loop over scenarios that turns simulated totals into expected yearly totals. A scenario is one possible outcome
// of the uncertain series, such as load and wind.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "gridfront/problems/uncertainty/scenarios.hpp"

namespace gridfront::detail::problems {

inline constexpr double hours_in_year = 8760;

/// The factor that turns a total over one scenario's horizon into its contribution to the expected yearly total.
[[nodiscard]] inline double yearly_weight(const ScenarioInfo& scenario, const Horizon& horizon) {
  return scenario.probability * hours_in_year / (horizon.step_hours() * static_cast<double>(horizon.steps));
}

/// Simulates a batch of candidates in every scenario, and adds each one's expected yearly totals to its entry in
/// `years`.
///
/// `simulate(index)` runs the batch in one scenario, and returns an array or vector with the totals of each candidate;
/// entries beyond those of `years` are ignored. A `Scenario` is a ScenarioInfo with a member `horizon`, and `Totals`
/// has a method `add(weight, other)`.
template <class Scenario, class Totals, class Simulate>
void add_yearly_totals(const std::vector<Scenario>& scenarios, std::span<Totals> years, const Simulate& simulate) {
  for (std::size_t index = 0; index < scenarios.size(); ++index) {
    const auto totals = simulate(index);
    const double weight = yearly_weight(scenarios[index], scenarios[index].horizon);
    for (std::size_t i = 0; i < years.size(); ++i) years[i].add(weight, totals[i]);
  }
}

}  // namespace gridfront::detail::problems
