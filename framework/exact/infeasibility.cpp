#include "gridfront/framework/exact/infeasibility.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "gridfront/framework/exact/window.hpp"

namespace gridfront::detail {
namespace {

double size_of(Interval bounds) {
  return std::max({std::abs(bounds.lower), std::abs(bounds.upper), 1e-9});
}

/// The equations with their limits free to give way, at a cost that falls with time, so that they hold as long as they
/// can.
struct Elastic {
  LinearModel equations;
  Expression cost;
  std::vector<Var> excesses;  ///< One a limit.

  explicit Elastic(const LinearModel& rigid) : equations(rigid) {
    equations.begin_stage();
    for (const LinearModel::Limit& limit : rigid.limits()) {
      const LinearModel::VariableEntry& entry = rigid.variables()[limit.variable.index];
      const double size = size_of(entry.bounds);
      Interval widened = equations.variables()[limit.variable.index].bounds;
      (limit.is_upper ? widened.upper : widened.lower) += limit.is_upper ? size : -size;
      equations.set_bounds(limit.variable, widened);
      const Var excess = excesses.emplace_back(equations.variable("excess", 0, size));
      equations.require("limit", limit.is_upper ? limit.variable - excess <= entry.bounds.upper
                                                : limit.variable + excess >= entry.bounds.lower);
      cost.add((2 - static_cast<double>(entry.name.stage) / static_cast<double>(rigid.stage_count())) / size, excess);
    }
  }
};

/// Empty if the values pass no limit.
std::string first_breach(const ExactModel& model, const Elastic& elastic, const std::vector<double>& values) {
  const LinearModel& rigid = model.equations;
  for (std::size_t i = 0; i < rigid.limits().size(); ++i) {
    const LinearModel::Limit& limit = rigid.limits()[i];
    const LinearModel::VariableEntry& entry = rigid.variables()[limit.variable.index];
    const double excess = values[elastic.excesses[i].index];
    if (excess <= 1e-6 * size_of(entry.bounds)) continue;
    return fmt::format("{} by {:.6g} {}{}", rigid.labels()[limit.breach], excess, rigid.labels()[limit.unit],
                       model.name_stage ? ", first in " + model.name_stage(entry.name.stage) : "");
  }
  return {};
}

}  // namespace

std::string explain_infeasibility(const ExactModel& model, const Solver& solver, const Cutoff& cutoff) {
  const Elastic elastic(model.equations);
  const Relaxation relaxation(elastic.equations, elastic.cost, solver, cutoff);
  std::string breach;
  if (relaxation.answer.status == SolveResult::Status::solved) {
    breach = first_breach(model, elastic, relaxation.answer.values);
    // If the relaxation passes none, it is the choices that cannot be kept.
    Window whole({elastic.equations, relaxation, solver, cutoff}, {0, elastic.equations.stage_count()});
    while (breach.empty() && whole.awaits(Window::Ends::tied) && !cutoff.is_reached()) {
      whole.solve({elastic.equations, relaxation, solver, cutoff}, Window::Ends::tied, 0);
      if (!whole.retry()) breach = first_breach(model, elastic, {whole.values().begin(), whole.values().end()});
    }
  }
  if (!breach.empty()) return "no solution is feasible; in the nearest, " + breach;
  return cutoff.is_reached() ? "no solution is feasible, and the time limit came before the reason was found"
                             : "no solution is feasible, and no single limit is to blame";
}

}  // namespace gridfront::detail
