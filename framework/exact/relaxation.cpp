#include "gridfront/framework/exact/relaxation.hpp"

#include <algorithm>

#include "gridfront/framework/linear/ask.hpp"
#include "gridfront/framework/linear/excerpt.hpp"

namespace gridfront {

Relaxation::Relaxation(const LinearModel& model, const Expression& cost) : costs(model.variables().size()) {
  for (const Term& term : cost.terms) costs[term.index] += term.factor;
  least_cost = cost.constant;
  for (std::size_t i = 0; i < costs.size(); ++i) least_cost += model.variables()[i].bounds.least_times(costs[i]);
  answer = {.status = Answer::Status::stopped, .bound = least_cost};
}

Relaxation::Relaxation(const ExactModel& model, const Expression& cost, Deadline deadline)
    : Relaxation(model.equations, cost) {
  if (has_passed(deadline)) return;
  answer = {Answer::Status::solved, model.minimise(costs)};
  answer.bound = cost.at(answer.values);
}

Relaxation::Relaxation(const LinearModel& model, const Expression& cost, const Solver& solver, Deadline deadline)
    : Relaxation(model, cost) {
  if (has_passed(deadline)) return;

  Excerpt whole(model, {0, model.stage_count()}, {});
  for (std::size_t column = 0; column < whole.variables.size(); ++column) {
    whole.program.columns[column].cost = costs[whole.variables[column]];
    whole.program.columns[column].integer = false;
  }
  const Answer solved = ask(solver, whole.program, {.deadline = deadline});
  answer.status = solved.status;
  answer.error = solved.error;
  if (solved.status != Answer::Status::solved) return;

  // The bound is worked out here from the prices, so it does not rest on the solver's word.
  answer.prices = usable_prices(whole.program, solved.prices);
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

}  // namespace gridfront
