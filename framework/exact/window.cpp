#include "gridfront/framework/exact/window.hpp"

#include <algorithm>
#include <cmath>

#include "gridfront/framework/linear/checked_solve.hpp"
#include "gridfront/framework/solution.hpp"

namespace gridfront::detail {
namespace {

/// A window's copy of a variable that other windows use too.
struct LinkingColumn {
  std::uint32_t column = 0;
  double target = 0;        ///< The variable's value in the relaxation.
  double penalty = 0;       ///< The cost of each unit of distance from the target, when the boundary is fixed.
  bool is_earlier = false;  ///< Whether the variable belongs to an earlier window.
};

/// A window's programme, with its part of the model's costs as described at Window.
struct WindowProblem : Subproblem {
  /// A link's penalty is this multiple of its marginal value. It must be well above 1 to hold the link in place.
  static constexpr double penalty_factor = 3;
  /// A link with no marginal value may still have value further from its target. So moving a link across its whole
  /// range also costs this share of the most that any one column can change the cost.
  static constexpr double base_penalty_share = 1e-2;

  std::vector<LinkingColumn> links;
  double relaxed_bound = 0;  ///< This window's part of the relaxation's bound.

  WindowProblem(const WindowContext& context, Stages stages, const Splits& splits)
      : Subproblem(context.model, stages, splits) {
    const auto& [model, relaxation, solver, stop] = context;
    const LinearModel::Extent start = model.extent_before(stages.first);
    std::vector<double> dual_costs(variables.size());
    std::vector<std::uint32_t> rows(variables.size());
    for (std::size_t row = start.rows, end = model.extent_before(stages.end).rows; row < end; ++row) {
      const double dual = relaxation.result.prices[row];
      relaxed_bound += model.row_bounds()[row].least_times(dual);
      for (const Term& term : program.rows[row - start.rows]) {
        dual_costs[term.index] += dual * term.factor;
        ++rows[term.index];
      }
    }

    double max_cost_range = 0;
    for (std::uint32_t column = 0; column < variables.size(); ++column) {
      const std::uint32_t variable = variables[column];
      const LinearModel::VariableEntry& entry = model.variables()[variable];
      const bool is_shared = rows[column] < entry.rows;
      const double reduced = relaxation.reduced_costs[variable];
      const double own_reduced = is_shared ? reduced * rows[column] / entry.rows : reduced;
      const double cost = is_shared ? dual_costs[column] + own_reduced : relaxation.costs[variable];
      program.columns[column].cost = cost;
      if (!entry.inner) relaxed_bound += entry.bounds.least_times(own_reduced);
      max_cost_range = std::max(max_cost_range, std::abs(cost) * entry.bounds.width());
      if (!is_shared || entry.bounds.width() == 0) continue;
      links.push_back({column, relaxation.result.values[variable],
                       penalty_factor * (std::abs(dual_costs[column]) + std::abs(reduced)),
                       variable < start.variables});
    }
    for (LinkingColumn& link : links)
      link.penalty += base_penalty_share * max_cost_range / program.columns[link.column].bounds.width();
  }

  /// Holds the links at their targets by penalties. Hard constraints could be infeasible: a unit with a minimum flow
  /// may be unable to reach the relaxation's storage level exactly.
  void fix_boundary() {
    for (const LinkingColumn& link : links) {
      const Interval bounds = program.columns[link.column].bounds;
      const Var above{static_cast<std::uint32_t>(program.columns.size())};
      const Var below{above.index + 1};
      program.columns.push_back({{0, bounds.upper - link.target}, link.penalty});
      program.columns.push_back({{0, link.target - bounds.lower}, link.penalty});
      program.add_row(Var{link.column} - above + below, {link.target, link.target});
    }
  }

  /// The penalties that the values incur on the links to earlier windows, or on those to later ones.
  [[nodiscard]] double mismatch_cost(std::span<const double> values, bool is_earlier) const {
    double sum = 0;
    for (const LinkingColumn& link : links) {
      if (link.is_earlier == is_earlier) sum += link.penalty * std::abs(values[link.column] - link.target);
    }
    return sum;
  }

  [[nodiscard]] std::vector<double> own_values(std::span<const double> values, std::size_t first,
                                               std::size_t count) const {
    std::vector<double> own(count);
    for (std::size_t column = 0; column < variables.size() && variables[column] >= first; ++column) {
      const Interval bounds = program.columns[column].bounds;
      own[variables[column] - first] = std::clamp(values[column], bounds.lower, bounds.upper);
    }
    return own;
  }
};

/// Adds the splits of the same kinds as the violated ones in all the stages. Where stages are alike, a solution would
/// otherwise evade each new binary by violating the same choice in another stage.
void add_similar_splits(const LinearModel& model, Stages stages, const Splits& violated, Splits& splits) {
  const auto kind_of = [&](const Split& split) {
    return Split{model.choices()[split.choice].name.label, split.left_end, split.right_first};
  };
  Splits kinds;
  for (const Split& split : violated) kinds.insert(kind_of(split));
  for (const Split& split : all_splits(model, stages)) {
    if (kinds.contains(kind_of(split))) splits.insert(split);
  }
}

}  // namespace

double effort_of(std::size_t rows, std::size_t columns, std::size_t nodes) {
  // A rough model: one pass over the programme to load it, one for every so many rows to solve the root, and one for
  // every so many nodes.
  constexpr double rows_per_pass = 50;
  constexpr double nodes_per_pass = 2;
  return static_cast<double>(rows + columns) *
         (1 + static_cast<double>(rows) / rows_per_pass + static_cast<double>(nodes) / nodes_per_pass);
}

Window::Window(const WindowContext& context, Stages stages) : stages_(stages) {
  constexpr double integrality_tolerance = 1e-6;  // Above the error of an LP solver.
  const std::size_t first = context.model.extent_before(stages.first).variables;
  const std::size_t end = context.model.extent_before(stages.end).variables;
  bool has_fraction = false;
  for (std::size_t variable = first; variable < end; ++variable) {
    const double value = values_.emplace_back(context.relaxation.result.values[variable]);
    has_fraction = has_fraction || (context.model.variables()[variable].integer &&
                                    std::abs(value - std::round(value)) > integrality_tolerance);
  }
  splits_ = violated_splits(context.model, stages, values_);
  needs_fixed_solve_ = needs_free_solve_ = has_fraction || !splits_.empty();
  // Among many equal optima, an interior point violates far more choices than the vertex that the window's own solve
  // will find. So if there are very many violations, the window starts without binaries.
  constexpr std::size_t max_initial_splits_per_stage = 2;
  if (splits_.size() > max_initial_splits_per_stage * (stages.end - stages.first)) splits_.clear();
  if (needs_fixed_solve_) excess_ = infinity;
  // Each retry starts again from the root, which in a whole model costs as much as many nodes.
  constexpr std::size_t whole_model_node_factor = 20;
  if (context.model.stays_whole()) node_limit_ *= whole_model_node_factor;
}

Window::Window(const Window& earlier, const Window& later)
    : stages_{earlier.stages_.first, later.stages_.end},
      splits_(earlier.splits_),
      values_(earlier.values_),
      node_limit_(merged_node_factor * std::max(earlier.node_limit_, later.node_limit_)),
      bound_gain_(earlier.bound_gain_ + later.bound_gain_),
      excess_(earlier.excess_ + later.excess_),
      effort_(earlier.effort_ + later.effort_) {
  splits_.insert(later.splits_.begin(), later.splits_.end());
  values_.insert(values_.end(), later.values_.begin(), later.values_.end());
}

void Window::solve(const WindowContext& context, Boundary boundary, double tolerance) {
  // After this many rounds of adding only the violated splits, similar ones are added too, to save further rounds.
  constexpr int rounds_before_widening = 2;
  // A solve may leave at most 1 / this of the window's gap, so that it always makes progress.
  constexpr double solve_gap_divisor = 4;
  const std::size_t first = context.model.extent_before(stages_.first).variables;
  double& solve_gap = (boundary == Boundary::fixed ? fixed_solve_gap_ : free_solve_gap_) = infinity;
  bool is_independent = false;
  for (int round = 0; !context.stop.is_reached(); ++round) {
    WindowProblem subproblem(context, stages_, splits_);
    is_independent = subproblem.links.empty();
    if (boundary == Boundary::fixed) subproblem.fix_boundary();
    const SolveResult result = checked_solve(context.solver, subproblem.program,
                                             {.deadline = context.stop.deadline,
                                              .nodes = node_limit_,
                                              .gap = std::min(tolerance, std::max(0.0, gap() / solve_gap_divisor)),
                                              .stop_token = context.stop.stop_token});
    effort_ += effort_of(subproblem.program.rows.size(), subproblem.program.columns.size(), result.nodes);
    is_infeasible_ = result.status == SolveResult::Status::infeasible;
    error_ = result.error;
    if (is_infeasible_ || result.status == SolveResult::Status::failed) {
      solve_gap = 0;
      break;
    }
    if (boundary == Boundary::free || is_independent)
      bound_gain_ = std::max(bound_gain_, result.bound - subproblem.relaxed_bound);
    if (result.values.empty()) break;

    std::vector<double> values = subproblem.own_values(result.values, first, values_.size());
    Splits violated = violated_splits(context.model, stages_, values);
    std::erase_if(violated, [&](const Split& split) { return splits_.contains(split); });

    if (violated.empty()) {
      const double cost = subproblem.program.cost_of(result.values);
      const double excess = cost - subproblem.relaxed_bound;
      solve_gap = result.status == SolveResult::Status::solved ? 0 : cost - result.bound;
      if (boundary == Boundary::fixed) offer(std::move(values), excess, solve_gap == 0);
      earlier_mismatch_ += subproblem.mismatch_cost(result.values, true);
      later_mismatch_ += subproblem.mismatch_cost(result.values, false);

      break;
    }
    splits_.insert(violated.begin(), violated.end());
    if (round >= rounds_before_widening) add_similar_splits(context.model, stages_, violated, splits_);
  }
  (boundary == Boundary::fixed ? needs_fixed_solve_ : needs_free_solve_) = false;

  needs_free_solve_ = needs_free_solve_ && !is_independent;
}

void Window::offer(std::vector<double> values, double excess, bool is_optimal) {
  if (excess >= excess_ && !is_optimal) return;
  values_ = std::move(values);
  excess_ = excess;
}

bool Window::retry() {
  // More nodes help only if stopping early caused at least 1 / this of the gap. Otherwise merging is the remedy.
  constexpr double significant_gap_divisor = 3;
  // The limit grows geometrically, so the work that earlier tries wasted stays a small part of the total.
  constexpr std::size_t node_limit_growth = 4;
  const auto matters = [&](double solve_gap) { return solve_gap > 0 && solve_gap >= gap() / significant_gap_divisor; };
  if (!matters(fixed_solve_gap_) && !matters(free_solve_gap_)) return false;
  node_limit_ *= node_limit_growth;
  needs_fixed_solve_ = needs_fixed_solve_ || matters(fixed_solve_gap_);
  needs_free_solve_ = needs_free_solve_ || matters(free_solve_gap_);
  return true;
}

}  // namespace gridfront::detail
