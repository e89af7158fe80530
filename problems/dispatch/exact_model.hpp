// What the two exact models of a plant share.
#pragma once

#include <vector>

#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/problems/components/store_equations.hpp"
#include "gridfront/problems/dispatch/ensemble.hpp"

namespace gridfront::detail::problems::dispatch {

/// What one scenario has added to a model, in a stage for each step.
struct MemberEquations {
  std::vector<Formula> formulas;  ///< One a goal.
  std::vector<StoreEquations> stores;
};

/// `burden` is what the goal would have less of: money spent or forgone, energy from outside, or emissions.
[[nodiscard]] Formula goal_formula(const Plant& plant, Goal goal, const Expression& burden,
                                   const Expression& charged_kwh);

/// Gives the model its objectives over all scenarios, and its way back to hourly genes. It refers to the ensemble.
void join_members(ExactModel& model, const Ensemble& ensemble, const std::vector<Goal>& goals,
                  std::vector<MemberEquations> members);

}  // namespace gridfront::detail::problems::dispatch
