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
#include "gridfront/problems/uncertainty/scenarios.hpp"

namespace gridfront::detail::problems {

inline constexpr double hours_in_year = 8760;

/// A problem that chooses one design for all its scenarios, and runs it in each. A derived class scores every objective
/// that it knows, and this picks those that were asked for.
class PlanningProblem : public Problem, public Solvable, public HasPowerBalance, public HasBreakdown, public HasDesign {
 public:
  using Genes = std::span<const double>;

  struct Setup {
    std::span<const Objective> known;
    std::vector<std::size_t> chosen;
    std::vector<std::string> summary = {};
    std::shared_ptr<const Problem> unseen = nullptr;
    bool has_unseen = true;  ///< False if the genes are of no use in other scenarios.

    /// For another form of the same problem.
    [[nodiscard]] Setup objectives_only() const { return {known, chosen}; }
    [[nodiscard]] bool asks_for(std::size_t objective) const { return std::ranges::count(chosen, objective) > 0; }
    template <class Value>
    [[nodiscard]] std::vector<Value> pick(std::span<const Value> all) const {
      std::vector<Value> picked(chosen.size());
      std::ranges::transform(chosen, picked.begin(), [&](std::size_t place) { return all[place]; });
      return picked;
    }
  };

  struct Evaluation {
    std::vector<double> scores;  ///< For each objective known.
    double violation = 0;
  };

  void evaluate(std::span<Candidate> block) const final;
  [[nodiscard]] Table trace(Genes genes) const final;
  [[nodiscard]] Audit audit(Genes genes) const final;
  [[nodiscard]] std::vector<std::string> summary() const final { return setup_.summary; }
  [[nodiscard]] std::vector<PowerBalance> power_balances(Genes genes) const final;
  [[nodiscard]] std::vector<Item> by_season(Genes /*genes*/) const final { return {}; }
  [[nodiscard]] std::vector<Item> by_scenario(Genes genes) const final;
  [[nodiscard]] const Problem* unseen() const final { return setup_.unseen.get(); }

  [[nodiscard]] const Setup& setup() const { return setup_; }
  [[nodiscard]] virtual std::vector<Evaluation> score(std::span<const Genes> candidates) const = 0;

 protected:
  /// One solution in one scenario.
  struct ScenarioResult {
    ScenarioInfo scenario;
    Table trace;
    std::vector<PowerBalance> balances;
    Evaluation evaluations;  ///< As if it were the only one.
  };

  PlanningProblem(std::vector<Variable> variables, Setup setup);

  [[nodiscard]] virtual std::vector<ScenarioResult> scenario_results(Genes genes) const = 0;
  /// By the independent checker, with every objective known.
  [[nodiscard]] virtual Audit check(Genes genes) const = 0;

 private:
  Setup setup_;
};

/// Builds a problem on the scenarios that its keys ask for, and a twin on the unseen ones. `reader` has read every
/// series.
template <class Make>
[[nodiscard]] auto plan_over_scenarios(const Config& problem, const SeriesReader& reader, PlanningProblem::Setup setup,
                                       const Make& make) {
  ScenarioSet scenarios = read_scenarios(problem, reader);
  if (!scenarios.summary.empty()) setup.summary.push_back(scenarios.summary);
  if (setup.has_unseen && !scenarios.unseen.empty()) setup.unseen = make(scenarios.unseen, setup.objectives_only());
  return make(scenarios.searched, std::move(setup));
}

/// What an amount in one scenario adds to the mean for a year.
[[nodiscard]] inline double yearly_weight(const ScenarioInfo& scenario, const Horizon& horizon) {
  return scenario.probability * hours_in_year / (horizon.step_hours() * static_cast<double>(horizon.steps));
}

}  // namespace gridfront::detail::problems
