// The base class of the problems that make one decision for all scenarios: microgrid, offgrid, expansion, hub and
// bidding. A scenario is one possible outcome of the uncertain series, such as load and wind. "Genes" are decision
// variables. An "exact model" is the problem written as a linear or mixed-integer program.
#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "gridfront/framework/capabilities/breakdown.hpp"
#include "gridfront/framework/capabilities/design.hpp"
#include "gridfront/framework/capabilities/power_balance.hpp"
#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/problems/common/constraints.hpp"
#include "gridfront/problems/common/scenario_loop.hpp"
#include "gridfront/problems/uncertainty/scenarios.hpp"

namespace gridfront::detail::problems {

/// A two-stage stochastic problem: one design is chosen for all scenarios, and is then operated in each scenario.
///
/// A derived class computes every objective that it supports. This class selects the objectives that the user asked
/// for, applies the user's constraints on them, and assembles traces, audits and breakdowns from the results of the
/// single scenarios.
class PlanningProblem : public Problem, public Solvable, public HasPowerBalance, public HasBreakdown, public HasDesign {
 public:
  using Genes = std::span<const double>;

  /// The parts of a problem's configuration that this base class handles.
  struct Setup {
    std::span<const Objective> known;       ///< Every objective that the problem can compute.
    std::vector<std::size_t> chosen;        ///< The user's objectives, as indices into `known`.
    std::vector<std::string> summary = {};  ///< Lines that describe the problem to the user.
    /// The same problem on scenarios that the search never sees, for out-of-sample evaluation. May be null.
    std::shared_ptr<const Problem> unseen = nullptr;
    /// Whether plan_over_scenarios() may build `unseen`; it does not say that `unseen` is set. A problem clears it to
    /// rule out the out-of-sample test, as when its genes are the hourly outputs in the searched scenarios.
    bool has_unseen = true;
    Constraints constraints = {};  ///< The user's limits on any of `known`.

    /// A setup with only the objectives and their constraints, for a variant such as the out-of-sample problem.
    [[nodiscard]] Setup objectives_only() const {
      return {.known = known, .chosen = chosen, .constraints = constraints};
    }
    [[nodiscard]] bool asks_for(std::size_t objective) const { return std::ranges::count(chosen, objective) > 0; }
    /// Whether the objective must be computed, because it is chosen or constrained.
    [[nodiscard]] bool needs(std::size_t objective) const;
    /// Gives an exact model the chosen objectives, and rows for the constraints. `formulas` has an entry for each known
    /// objective, which may be empty unless needs() is true of it.
    void add_objectives(ExactModel& model, std::span<const Formula> formulas) const;
    /// Selects the values of the chosen objectives from `all`, which has a value for each known objective.
    template <class Value>
    [[nodiscard]] std::vector<Value> pick(std::span<const Value> all) const {
      std::vector<Value> picked(chosen.size());
      std::ranges::transform(chosen, picked.begin(), [&](std::size_t index) { return all[index]; });
      return picked;
    }
  };

  struct Evaluation {
    std::vector<double> scores;  ///< A value for each of Setup::known.
    double violation = 0;        ///< The total constraint violation; 0 if the candidate is feasible.
  };

  /// Calls score(), and stores in each candidate its chosen objectives and its total_violation().
  void evaluate(std::span<Candidate> block) const final;
  /// The operation in every time step, with the rows of one scenario after those of another.
  [[nodiscard]] Table trace(Genes genes) const final;
  /// What `gridfront verify` calls: the result of check(), with the breaches of Setup::constraints added and only the
  /// chosen objectives kept.
  [[nodiscard]] Audit audit(Genes genes) const final;
  [[nodiscard]] std::vector<std::string> summary() const final { return setup_.summary; }
  /// The supply and demand in each time step of the most probable scenario.
  [[nodiscard]] std::vector<PowerBalance> power_balances(Genes genes) const final;
  /// Always empty: score() and scenario_results() give objectives only for whole scenarios, and not for seasons.
  [[nodiscard]] std::vector<Item> by_season(Genes /*genes*/) const final { return {}; }
  /// The chosen objectives in each scenario on its own. Empty for a problem without scenarios.
  [[nodiscard]] std::vector<Item> by_scenario(Genes genes) const final;
  [[nodiscard]] const Problem* unseen() const final { return setup_.unseen.get(); }

  [[nodiscard]] const Setup& setup() const { return setup_; }
  /// Evaluates each candidate over all scenarios. The violation leaves out Setup::constraints.
  [[nodiscard]] virtual std::vector<Evaluation> score(std::span<const Genes> candidates) const = 0;
  /// The violation in a result of score(), plus that of Setup::constraints.
  [[nodiscard]] double total_violation(const Evaluation& evaluation) const {
    return evaluation.violation + setup_.constraints.violation(evaluation.scores);
  }

 protected:
  /// The operation of one solution in one scenario.
  struct ScenarioResult {
    ScenarioInfo scenario;
    Table trace;  ///< A row for each time step.
    std::vector<PowerBalance> balances;
    Evaluation evaluation;  ///< Computed as if this scenario were the only one.
  };

  PlanningProblem(std::vector<Variable> variables, Setup setup);

  /// Simulates one solution, and returns a result for each scenario.
  [[nodiscard]] virtual std::vector<ScenarioResult> scenario_results(Genes genes) const = 0;
  /// The derived class's part of audit(). Recomputes every known objective, and tests every limit but
  /// Setup::constraints, with the problem's checker: a second implementation that is independent of score().
  [[nodiscard]] virtual Audit check(Genes genes) const = 0;

 private:
  Setup setup_;
};

/// Builds a problem by calling `make(scenarios, setup)` on the scenarios that the configuration asks for. If there are
/// unseen (out-of-sample) scenarios too, a second problem is built on them and kept in Setup::unseen. `reader` must
/// already have read every series of the problem.
template <class Make>
[[nodiscard]] auto plan_over_scenarios(const Config& problem, const SeriesReader& reader, PlanningProblem::Setup setup,
                                       const Make& make) {
  ScenarioSet scenarios = read_scenarios(problem, reader);
  if (!scenarios.summary.empty()) setup.summary.push_back(scenarios.summary);
  if (setup.has_unseen && !scenarios.unseen.empty()) setup.unseen = make(scenarios.unseen, setup.objectives_only());
  return make(scenarios.searched, std::move(setup));
}

}  // namespace gridfront::detail::problems
