// What the dispatch problem's two exact models share: the mixed-integer model in equations.hpp, and the single-store
// relaxation in one_pass.hpp.
#pragma once

#include <vector>

#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/problems/components/store_equations.hpp"
#include "gridfront/problems/dispatch/scenario_kernels.hpp"

namespace gridfront::detail::problems::dispatch {

/// What one scenario has added to a model. The scenario must have added one stage for each time step.
struct ScenarioEquations {
  std::vector<Formula> formulas;  ///< The scenario's value of each goal.
  std::vector<StoreEquations> stores;
};

/// One scenario's value of a goal. Depending on the goal, `total_to_minimise` is money spent (for profit, plus sales
/// lost), imported plus unserved energy, or emissions.
[[nodiscard]] Formula goal_formula(const Plant& plant, Goal goal, const Expression& total_to_minimise,
                                   const Expression& charged_kwh);

/// Completes the model. Sets its objectives to the expected value, or the conditional value at risk, over the
/// scenarios, and sets the function that converts a solution into a power for each unit and step. `kernels` must
/// outlive the model.
void combine_scenarios(ExactModel& model, const ScenarioKernels& kernels, const std::vector<Goal>& goals,
                       std::vector<ScenarioEquations> scenarios);

}  // namespace gridfront::detail::problems::dispatch
