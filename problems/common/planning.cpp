#include "gridfront/problems/common/planning.hpp"

#include "gridfront/problems/common/traces.hpp"

namespace gridfront::detail::problems {

bool PlanningProblem::Setup::needs(std::size_t objective) const {
  return asks_for(objective) || std::ranges::count(constraints.limits(), objective, &Constraints::Limit::index) > 0;
}

void PlanningProblem::Setup::add_objectives(ExactModel& model, std::span<const Formula> formulas) const {
  model.objectives = pick(formulas);
  model.constraint_slacks = constraints.add_rows(model.equations, formulas);
}

PlanningProblem::PlanningProblem(std::vector<Variable> variables, Setup setup)
    : Problem(std::move(variables), setup.pick(setup.known)), setup_(std::move(setup)) {}

void PlanningProblem::evaluate(std::span<Candidate> block) const {
  std::vector<Genes> genes(block.size());
  std::ranges::transform(block, genes.begin(), &Candidate::variables);
  const std::vector<Evaluation> evaluation = score(genes);
  for (std::size_t i = 0; i < block.size(); ++i) {
    std::ranges::copy(setup_.pick<double>(evaluation[i].scores), block[i].objectives.begin());
    block[i].violation = total_violation(evaluation[i]);
  }
}

Table PlanningProblem::trace(Genes genes) const {
  Table all;
  for (ScenarioResult& result : scenario_results(genes)) append_trace(all, std::move(result.trace), result.scenario);
  return all;
}

Audit PlanningProblem::audit(Genes genes) const {
  Audit all = check(genes);
  setup_.constraints.check(all);
  return {setup_.pick<double>(all.objectives), setup_.pick<double>(all.magnitudes), std::move(all.breaches)};
}

std::vector<PowerBalance> PlanningProblem::power_balances(Genes genes) const {
  std::vector<ScenarioResult> all = scenario_results(genes);
  ScenarioResult& likeliest =
      *std::ranges::max_element(all, {}, [](const ScenarioResult& result) { return result.scenario.probability; });
  likeliest.balances.front().remark = likeliest_remark(likeliest.scenario, all.size());
  return std::move(likeliest.balances);
}

std::vector<HasBreakdown::Item> PlanningProblem::by_scenario(Genes genes) const {
  std::vector<Item> items;
  for (const auto& [scenario, trace, balances, evaluation] : scenario_results(genes)) {
    if (!scenario.name.empty())
      items.push_back({scenario.name, scenario.probability, setup_.pick<double>(evaluation.scores),
                       total_violation(evaluation) == 0});
  }
  return items;
}

}  // namespace gridfront::detail::problems
