#include "gridfront/framework/exact/window.hpp"

#include <algorithm>
#include <cmath>

#include "gridfront/framework/linear/checked_solve.hpp"
#include "gridfront/framework/solution.hpp"

namespace gridfront::detail {
namespace {

/// A column that other windows have a copy of.
struct Tie {
  std::uint32_t column = 0;
  double target = 0;
  double penalty = 0;  ///< For each unit away from the target.
  bool is_earlier = false;
};

/// A window's programme, with its part of the costs.
struct PricedExcerpt : Excerpt {
  std::vector<Tie> ties;
  double floor = 0;  ///< Its part of the relaxation's bound.

  PricedExcerpt(const WindowSetting& setting, Stages stages, const Splits& splits)
      : Excerpt(setting.model, stages, splits) {
    const auto& [model, relaxation, solver, cutoff] = setting;
    const LinearModel::Extent start = model.extent_before(stages.first);
    std::vector<double> paid(variables.size());
    std::vector<std::uint32_t> rows(variables.size());
    for (std::size_t row = start.rows, end = model.extent_before(stages.end).rows; row < end; ++row) {
      const double price = relaxation.answer.prices[row];
      floor += model.row_bounds()[row].least_times(price);
      for (const Term& term : program.rows[row - start.rows]) {
        paid[term.index] += price * term.factor;
        ++rows[term.index];
      }
    }

    double largest_stake = 0;
    for (std::uint32_t column = 0; column < variables.size(); ++column) {
      const std::uint32_t variable = variables[column];
      const LinearModel::VariableEntry& entry = model.variables()[variable];
      const bool is_shared = rows[column] < entry.rows;
      const double reduced = relaxation.reduced_costs[variable];
      const double own_reduced = is_shared ? reduced * rows[column] / entry.rows : reduced;
      const double cost = is_shared ? paid[column] + own_reduced : relaxation.costs[variable];
      program.columns[column].cost = cost;
      if (!entry.inner) floor += entry.bounds.least_times(own_reduced);
      largest_stake = std::max(largest_stake, std::abs(cost) * entry.bounds.width());
      if (!is_shared || entry.bounds.width() == 0) continue;
      ties.push_back({column, relaxation.answer.values[variable], 3 * (std::abs(paid[column]) + std::abs(reduced)),
                      variable < start.variables});
    }
    // What is worth nothing at the margin may still be worth something a little further on.
    for (Tie& tie : ties) tie.penalty += 1e-2 * largest_stake / program.columns[tie.column].bounds.width();
  }

  /// By penalties, since a minimum flow may not be able to land on the relaxation's level.
  void tie_ends() {
    for (const Tie& tie : ties) {
      const Interval bounds = program.columns[tie.column].bounds;
      const Var above{static_cast<std::uint32_t>(program.columns.size())};
      const Var below{above.index + 1};
      program.columns.push_back({{0, bounds.upper - tie.target}, tie.penalty});
      program.columns.push_back({{0, tie.target - bounds.lower}, tie.penalty});
      program.add_row(Var{tie.column} - above + below, {tie.target, tie.target});
    }
  }

  [[nodiscard]] double strain(std::span<const double> values, bool is_earlier) const {
    double sum = 0;
    for (const Tie& tie : ties) {
      if (tie.is_earlier == is_earlier) sum += tie.penalty * std::abs(values[tie.column] - tie.target);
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

/// Where stages are alike, a solution shuns each new binary by breaking the same rule in another stage.
void add_alike(const LinearModel& model, Stages stages, const Splits& broken, Splits& splits) {
  const auto kind_of = [&](const Split& split) {
    return Split{model.choices()[split.choice].name.label, split.left_end, split.right_first};
  };
  Splits kinds;
  for (const Split& split : broken) kinds.insert(kind_of(split));
  for (const Split& split : all_splits(model, stages)) {
    if (kinds.contains(kind_of(split))) splits.insert(split);
  }
}

}  // namespace

double effort_of(std::size_t rows, std::size_t columns, std::size_t nodes) {
  return static_cast<double>(rows + columns) * (1 + static_cast<double>(rows) / 50 + static_cast<double>(nodes) / 2);
}

Window::Window(const WindowSetting& setting, Stages stages) : stages_(stages) {
  const std::size_t first = setting.model.extent_before(stages.first).variables;
  const std::size_t end = setting.model.extent_before(stages.end).variables;
  bool has_fraction = false;
  for (std::size_t variable = first; variable < end; ++variable) {
    const double value = values_.emplace_back(setting.relaxation.answer.values[variable]);
    has_fraction =
        has_fraction || (setting.model.variables()[variable].integer && std::abs(value - std::round(value)) > 1e-6);
  }
  splits_ = broken_splits(setting.model, stages, values_);
  awaits_tied_ = awaits_free_ = has_fraction || !splits_.empty();
  // Amid many equal optima, an interior point breaks far more rules than the vertex that the window will find.
  if (splits_.size() > 2 * (stages.end - stages.first)) splits_.clear();
  if (awaits_tied_) excess_ = infinity;
  // Each try starts from the root, which in a whole model costs as much as many nodes.
  if (setting.model.stays_whole()) nodes_ *= 20;
}

Window::Window(const Window& earlier, const Window& later)
    : stages_{earlier.stages_.first, later.stages_.end},
      splits_(earlier.splits_),
      values_(earlier.values_),
      nodes_(2 * std::max(earlier.nodes_, later.nodes_)),
      lift_(earlier.lift_ + later.lift_),
      excess_(earlier.excess_ + later.excess_),
      effort_(earlier.effort_ + later.effort_) {
  splits_.insert(later.splits_.begin(), later.splits_.end());
  values_.insert(values_.end(), later.values_.begin(), later.values_.end());
}

void Window::solve(const WindowSetting& setting, Ends ends, double tolerance) {
  constexpr int rounds_before_widening = 2;
  const std::size_t first = setting.model.extent_before(stages_.first).variables;
  double& slack = (ends == Ends::tied ? tied_slack_ : free_slack_) = infinity;
  bool stands_alone = false;
  for (int round = 0; !setting.cutoff.is_reached(); ++round) {
    PricedExcerpt excerpt(setting, stages_, splits_);
    stands_alone = excerpt.ties.empty();
    if (ends == Ends::tied) excerpt.tie_ends();
    const SolveResult answer = checked_solve(setting.solver, excerpt.program,
                                             {.deadline = setting.cutoff.deadline,
                                              .nodes = nodes_,
                                              .gap = std::min(tolerance, std::max(0.0, gap() / 4)),
                                              .stop_token = setting.cutoff.stop_token});
    effort_ += effort_of(excerpt.program.rows.size(), excerpt.program.columns.size(), answer.nodes);
    is_infeasible_ = answer.status == SolveResult::Status::infeasible;
    error_ = answer.error;
    if (is_infeasible_ || answer.status == SolveResult::Status::failed) {
      slack = 0;
      break;
    }
    if (ends == Ends::free || stands_alone) lift_ = std::max(lift_, answer.bound - excerpt.floor);
    if (answer.values.empty()) break;

    std::vector<double> values = excerpt.own_values(answer.values, first, values_.size());
    Splits broken = broken_splits(setting.model, stages_, values);
    std::erase_if(broken, [&](const Split& split) { return splits_.contains(split); });

    if (broken.empty()) {
      const double cost = excerpt.program.cost_of(answer.values);
      const double excess = cost - excerpt.floor;
      slack = answer.status == SolveResult::Status::solved ? 0 : cost - answer.bound;
      if (ends == Ends::tied) offer(std::move(values), excess, slack == 0);
      strain_back_ += excerpt.strain(answer.values, true);
      strain_ahead_ += excerpt.strain(answer.values, false);

      break;
    }
    splits_.insert(broken.begin(), broken.end());
    if (round >= rounds_before_widening) add_alike(setting.model, stages_, broken, splits_);
  }
  (ends == Ends::tied ? awaits_tied_ : awaits_free_) = false;

  awaits_free_ = awaits_free_ && !stands_alone;
}

void Window::offer(std::vector<double> values, double excess, bool is_optimal) {
  if (excess >= excess_ && !is_optimal) return;
  values_ = std::move(values);
  excess_ = excess;
}

bool Window::retry() {
  const auto matters = [&](double slack) { return slack > 0 && slack >= gap() / 3; };
  if (!matters(tied_slack_) && !matters(free_slack_)) return false;
  nodes_ *= 4;
  awaits_tied_ = awaits_tied_ || matters(tied_slack_);
  awaits_free_ = awaits_free_ || matters(free_slack_);
  return true;
}

}  // namespace gridfront::detail
