#include "gridfront/problems/dispatch/objectives.hpp"

#include <algorithm>

namespace gridfront {

Objective objective_of(Goal goal) {
  static const std::array<Objective, all_goals.size()> objectives = {{{"profit", "currency", Sense::maximise},
                                                                      {"cost", "currency", Sense::minimise},
                                                                      {"self_sufficiency", "", Sense::maximise},
                                                                      {"clean_index", "", Sense::maximise},
                                                                      {"co2", "kg", Sense::minimise}}};
  return objectives[static_cast<std::size_t>(goal)];
}

std::optional<std::string> missing_for(Goal goal, const Plant& plant) {
  if (goal == Goal::co2 && plant.grid.co2_kg_per_kwh.empty()) return "a grid.co2 series, in kg per kWh";
  if (is_share(goal) && plant.energy_kwh(plant.load_kw) == 0) return "a load that is not always 0";
  return std::nullopt;
}

Option goals_option() {
  std::vector<std::string> names;
  names.reserve(all_goals.size());
  for (const Goal goal : all_goals) names.push_back(objective_of(goal).name);
  return Option::list("objectives", "What to optimise", Option::choice("", "", std::move(names)))
      .sized(1, all_goals.size())
      .or_default("[profit, self_sufficiency]");
}

std::vector<Goal> read_goals(const Config& objectives, const Plant& plant) {
  std::vector<Goal> goals;
  for (const Config& item : objectives.items) {
    const Goal goal = *std::ranges::find(all_goals, item.text, [](Goal each) { return objective_of(each).name; });
    if (std::ranges::find(goals, goal) != goals.end()) item.must("be listed only once");
    if (const auto missing = missing_for(goal, plant)) item.fail("is " + item.shown() + ", which needs " + *missing);
    goals.push_back(goal);
  }
  return goals;
}

}  // namespace gridfront
