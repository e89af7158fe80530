#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "gridfront/problems/series/series.hpp"

namespace gridfront::detail::problems {

/// One way that all of a problem's series may turn out.
struct Scenario {
  double probability = 1;
  std::optional<int> year = {};                  ///< That it takes from files of several.
  std::size_t first_step = 0;                    ///< Within the horizon, if it is one day of it.
  std::vector<std::vector<double>> values = {};  ///< For each of the reader's entries.
};

/// The keys of `scenarios` that say what to generate.
[[nodiscard]] std::vector<Option> generation_keys();

/// Those to search on: every combination of the draws, the files' years and the series' branches. Like the next, it is
/// for use within Inputs::freeze(), and its result does not depend on the threads.
[[nodiscard]] std::vector<Scenario> generate_scenarios(const Config& keys, const SeriesReader& reader);

/// Those to test on: fresh Monte Carlo draws and the unseen years. None if there are neither.
[[nodiscard]] std::vector<Scenario> generate_unseen_scenarios(const Config& keys, const SeriesReader& reader);

/// Each whole day of each of them as a future of its own. Days are 24 hours long, from the first midnight.
[[nodiscard]] std::vector<Scenario> split_into_days(const std::vector<Scenario>& futures, const Config& period,
                                                    const Horizon& horizon);

}  // namespace gridfront::detail::problems
