#pragma once

#include <string>
#include <vector>

#include "gridfront/problems/components/costs.hpp"
#include "gridfront/problems/hub/equipment.hpp"
#include "gridfront/problems/series/series.hpp"
#include "gridfront/problems/uncertainty/scenario_info.hpp"

namespace gridfront::detail::problems::hub {

/// One horizon of a hub's life: a scenario, on a typical day, at one level of the electricity price. Its probability is
/// its share of the project's discounted years. Every series has a value a step.
struct HubDay : ScenarioInfo {
  Horizon horizon;
  ByCarrier<std::vector<double>> load_kw;
  ByCarrier<std::vector<double>> price;  ///< Of electricity from the grid, and of gas.
  std::size_t level = 0;                 ///< In PriceTree::levels.

  /// Stores are back at their first level after this step.
  [[nodiscard]] bool closes(std::size_t step) const { return step + 1 == horizon.steps || horizon.ends_day(step); }
};

/// How the price of electricity may move over the project. Years at the same level are run the same way, whatever path
/// led there.
struct PriceTree {
  struct Level {
    double factor = 1;
    double share = 0;  ///< Of the project's discounted years, over all paths.
  };
  struct Path {
    std::string name;
    double probability = 1;
    std::vector<double> discounted_years;  ///< At each level.
  };

  std::vector<Level> levels;
  std::vector<Path> paths;
};

/// Declares the four series, `typical_days` and `price_moves`.
[[nodiscard]] std::vector<Option> hub_day_keys();
[[nodiscard]] PriceTree read_price_tree(const Config& problem, const Finance& finance);
/// The scenario on each typical day at each level.
[[nodiscard]] std::vector<HubDay> read_hub_days(const Config& problem, const PriceTree& tree,
                                                const ScenarioInfo& scenario, SeriesReader& reader);

}  // namespace gridfront::detail::problems::hub
