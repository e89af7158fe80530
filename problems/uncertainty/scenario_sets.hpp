#pragma once

#include <string>
#include <vector>

#include "gridfront/problems/uncertainty/generation.hpp"

namespace gridfront::detail::problems {

using Scenarios = std::vector<Scenario>;

struct GeneratedScenarios {
  Scenarios generated;
  Scenarios kept;
  std::vector<std::size_t> members;  ///< For each kept, the generated one that it is or is nearest to.
  Scenarios unseen;
  double distance = 0;
};

/// Generates and reduces them as the keys of `scenarios` ask.
[[nodiscard]] GeneratedScenarios make_scenarios(const Config& keys, const SeriesReader& reader);

/// In the order of Reducer.
[[nodiscard]] std::vector<std::string> reducer_names();

/// Whether the unseen ones are days too: the worst of some days can only be compared with the worst of other days.
[[nodiscard]] bool tests_on_days(const Config& keys);

/// `year` is 0 for one that has none.
[[nodiscard]] std::string scenario_label(int year, const Horizon& horizon, bool is_day);
[[nodiscard]] Horizon horizon_of(std::size_t first_step, bool is_day, const Horizon& whole);

}  // namespace gridfront::detail::problems
