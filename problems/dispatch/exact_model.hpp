// What the dispatch problem's two exact models share: the mixed-integer model in equations.hpp, and the single-store
// relaxation in one_pass.hpp. Each writes its scenarios into a model one at a time, and then calls combine_scenarios().
// A goal is one of the problem's objectives, and a Formula is a linear expression or a ratio of two.
#pragma once

#include <vector>

#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/problems/components/store_equations.hpp"
#include "gridfront/problems/dispatch/scenario_kernels.hpp"

namespace gridfront::detail::problems::dispatch {

/// What one scenario has added to a model. The scenario must have called LinearModel::begin_stage() once for each time
/// step, so that messages can name the step of a constraint.
struct ScenarioEquations {
  std::vector<Formula> formulas;  ///< The scenario's value of each goal.
  /// For each storage unit, the object that reads its powers from a solution.
  std::vector<StoreEquations> stores;
};

/// One scenario's value of a goal. The meaning of `total_to_minimise`, called total below, depends on the goal.
/// `charged_kwh` is the energy that storage draws from the bus.
///
///     cost = total                                   total is the money spent
///     profit = sales to the whole load - total       total is the money spent plus the sales lost to unserved load
///     self_sufficiency = 1 - total / load            total is imported plus unserved energy
///     clean_index = 1 - total / (load + charged)     total is imported plus unserved energy
///     co2 = total                                    total is the emissions of imports
[[nodiscard]] Formula goal_formula(const Plant& plant, Goal goal, const Expression& total_to_minimise,
                                   const Expression& charged_kwh);

/// Whether combine_scenarios() can express the goal. The CVaR of clean_index is a mean of ratios, so it cannot.
[[nodiscard]] bool has_formula(const ScenarioKernels& kernels, Goal goal);

/// Completes the model. Sets its objectives to the expected value, or the conditional value at risk, over the
/// scenarios, and sets the function that converts a solution into a power for each unit and step. `kernels` must
/// outlive the model.
void combine_scenarios(ExactModel& model, const ScenarioKernels& kernels, const std::vector<Goal>& goals,
                       std::vector<ScenarioEquations> scenarios);

}  // namespace gridfront::detail::problems::dispatch
