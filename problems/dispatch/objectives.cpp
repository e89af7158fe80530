#include "gridfront/problems/dispatch/objectives.hpp"

#include <algorithm>

#include "gridfront/problems/common/objectives.hpp"

namespace gridfront::detail::problems::dispatch {
namespace {

const std::array<Objective, all_goals.size()>& dispatch_objectives() {
  static const std::array<Objective, all_goals.size()> objectives = {{{"profit", "currency", Sense::maximise},
                                                                      {"cost", "currency", Sense::minimise},
                                                                      {"self_sufficiency", "", Sense::maximise},
                                                                      {"clean_index", "", Sense::maximise},
                                                                      {"co2", "kg", Sense::minimise}}};
  return objectives;
}

}  // namespace

Objective objective_of(Goal goal) {
  return dispatch_objectives()[static_cast<std::size_t>(goal)];
}

std::optional<std::string> missing_input_for(Goal goal, const Plant& plant) {
  if (goal == Goal::co2 && plant.grid.co2_kg_per_kwh.empty()) return "a grid.co2 series, in kg per kWh";
  if (is_share(goal) && plant.energy_kwh(plant.load_kw) == 0) return "a load that is not always 0";
  return std::nullopt;
}

Option goals_option() {
  return objectives_option(dispatch_objectives(), "[profit, self_sufficiency]");
}

std::vector<Goal> read_goals(const Config& objectives, const Plant& plant) {
  std::vector<Goal> goals;
  for (const std::size_t index : read_objectives(objectives, dispatch_objectives())) {
    const auto goal = static_cast<Goal>(index);
    const Config& item = objectives.items[goals.size()];
    if (const auto missing = missing_input_for(goal, plant))
      item.fail("is " + item.shown() + ", which needs " + *missing);
    goals.push_back(goal);
  }
  return goals;
}

Option constraints_option() {
  return Constraints::option(dispatch_objectives());
}

Constraints read_constraints(const Config& problem, const Plant& plant) {
  Constraints constraints(problem, dispatch_objectives());
  for (const Constraints::Limit& limit : constraints.limits()) {
    if (const auto missing = missing_input_for(all_goals[limit.index], plant))
      problem["constraints"][limit.objective.name].fail("needs " + *missing);
  }
  return constraints;
}

}  // namespace gridfront::detail::problems::dispatch
