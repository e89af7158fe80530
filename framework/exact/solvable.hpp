#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gridfront/framework/linear/model.hpp"
#include "gridfront/framework/problem.hpp"

namespace gridfront {

/// An objective's value, in its own sense. Most are linear; a denominator's range must lie above 0.
struct Formula {
  Expression numerator;
  Expression denominator = 1;
  /// For an objective that is the worst of many linear ones, such as a CVaR: one of those that is about the worst at
  /// these values. Neither it nor `numerator`, which is tried first, may anywhere be worse than the objective.
  std::function<Expression(std::span<const double> values)> tangent = {};

  [[nodiscard]] bool is_linear() const { return denominator.terms.empty() && !tangent; }
};

/// A problem as equations. They must admit every feasible solution, or one that is as good in every objective: the
/// bounds are proven for the equations, and hold for the problem only then.
struct ExactModel {
  LinearModel equations;
  std::vector<Formula> objectives;  ///< In the problem's order.

  /// Turns a value for each variable of the equations into the problem's variables. The values may be those of a
  /// relaxation; the nearer the result stays to them, the smaller the gap. It is called from several threads at once.
  std::function<std::vector<double>(std::span<const double> values)> realise;

  /// The problem's variables for doing nothing, if there is such a thing. Gains are measured from it.
  std::optional<std::vector<double>> do_nothing = {};
  /// For a model that is too large to branch in: from the problem's variables, a value for each integer that matters.
  /// The relaxation is then solved again with those held, which gives that design its best operation.
  std::function<std::vector<std::pair<Var, double>>(std::span<const double> variables)> integers_of = {};
  /// For messages, as in "step 14 (2016-01-01 13:00)".
  std::function<std::string(std::size_t stage)> name_stage = {};

  // The rest is the program's own, and may change.

  /// Only in a model that needs no solver: from a cost for each variable, the values at a relaxation's optimum. They
  /// are taken on trust as a bound, and the equations need no rows.
  std::function<std::vector<double>(std::span<const double> costs)> minimise = {};
};

/// The capability of a problem to be solved exactly.
class Solvable {
 public:
  virtual ~Solvable() = default;

  /// The model may refer to this problem, and must not outlive it.
  [[nodiscard]] virtual ExactModel exact_model() const = 0;

  /// Where the search's encoding cannot spell every solution: the same problem in one that can. The variables of exact
  /// solutions are then that problem's.
  [[nodiscard]] virtual std::unique_ptr<Problem> exact_form() const { return nullptr; }

  // The rest is the program's own, and may change.

  /// A second model, which has `minimise`.
  [[nodiscard]] virtual bool has_one_pass_model() const { return false; }
  [[nodiscard]] virtual ExactModel one_pass_model() const { return {}; }
};

}  // namespace gridfront
