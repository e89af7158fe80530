#include "gridfront/framework/exact/relaxation.hpp"

#include <algorithm>

#include "gridfront/framework/linear/checked_solve.hpp"
#include "gridfront/framework/linear/excerpt.hpp"

namespace gridfront::detail {

Relaxation::Relaxation(const LinearModel& model, const Expression& cost) : costs(model.variables().size()) {
  for (const Term& term : cost.terms) costs[term.index] += term.factor;
  least_cost = cost.constant;
  for (std::size_t i = 0; i < costs.size(); ++i) least_cost += model.variables()[i].bounds.least_times(costs[i]);
  answer = {.status = SolveResult::Status::stopped, .bound = least_cost};
}

Relaxation::Relaxation(const ExactModel& model, const Expression& cost, const Cutoff& cutoff)
    : Relaxation(model.equations, cost) {
  if (cutoff.is_reached()) return;
  answer = {SolveResult::Status::solved, model.minimise(costs)};
  answer.bound = cost.at(answer.values);
}

Relaxation::Relaxation(const LinearModel& model, const Expression& cost, const Solver& solver, const Cutoff& cutoff)
    : Relaxation(model, cost) {
  if (cutoff.is_reached()) return;

  Excerpt whole(model, {0, model.stage_count()}, {});
  for (std::size_t column = 0; column < whole.variables.size(); ++column) {
    whole.program.columns[column].cost = costs[whole.variables[column]];
    whole.program.columns[column].integer = false;
  }
  const SolveResult solved = checked_solve(solver, whole.program, cutoff.solve_limits());
  answer.status = solved.status;
  answer.error = solved.error;
  if (solved.status != SolveResult::Status::solved) return;

  // The bound is worked out here from the prices, so it does not rest on the solver's word.
  answer.prices = usable_duals(whole.program, solved.prices);
  answer.bound = cost.constant + dual_bound(whole.program, answer.prices);
  answer.values.resize(costs.size());
  for (std::size_t column = 0; column < whole.variables.size(); ++column) {
    const Interval bounds = whole.program.columns[column].bounds;
    answer.values[whole.variables[column]] = std::clamp(solved.values[column], bounds.lower, bounds.upper);
  }
  reduced_costs = costs;
  for (std::size_t row = 0; row < answer.prices.size(); ++row) {
    for (const Term& term : model.rows()[row]) reduced_costs[term.index] -= answer.prices[row] * term.factor;
  }
}

}  // namespace gridfront::detail
