#include "gridfront/problems/dispatch/scenario_kernels.hpp"

#include <algorithm>

#include "gridfront/problems/uncertainty/risk.hpp"

namespace gridfront::detail::problems::dispatch {
namespace {

double mean_score(const ScenarioKernels& kernels, std::span<const Scores> each, Goal goal) {
  double sum = 0;
  double whole = 0;
  for (std::size_t i = 0; i < each.size(); ++i) {
    const double of_kwh = each[i].load_kwh + (goal == Goal::clean_index ? each[i].charged_kwh : 0);
    const double weight = kernels.scenarios[i].weight() * (is_share(goal) ? of_kwh : 1);
    if (weight > 0) sum += weight * each[i][goal];
    whole += weight;
  }
  return is_share(goal) ? sum / whole : sum;
}

double tail_score(const ScenarioKernels& kernels, std::span<const Scores> each, Goal goal) {
  const Objective objective = objective_of(goal);
  std::vector<double> costs(each.size());
  std::vector<double> probabilities(each.size());
  for (std::size_t i = 0; i < each.size(); ++i) {
    costs[i] = objective.flip(kernels.scenarios[i].scaled_to_horizon(each[i])[goal]);
    probabilities[i] = kernels.scenarios[i].probability;
  }
  return objective.flip(tail_mean(costs, probabilities, kernels.tail));
}

}  // namespace

Scores ScenarioKernels::PlantScenario::scaled_to_horizon(Scores scores) const {
  for (const Goal goal : all_goals) scores[goal] *= is_share(goal) ? 1 : repeats;
  return scores;
}

std::vector<Variable> ScenarioKernels::variables(Encoding encoding) const {
  if (encoding == Encoding::policy || !has_scenarios()) return scenarios.front().kernel->variables(encoding);
  std::vector<Variable> variables;
  for (std::size_t i = 0; i < scenarios.size(); ++i) {
    for (Variable& variable : scenarios[i].kernel->variables(encoding)) {
      variable.name.insert(0, std::to_string(i + 1) + ".");
      variables.push_back(std::move(variable));
    }
  }
  return variables;
}

Kernel::Genes ScenarioKernels::genes_of(std::size_t scenario, Encoding encoding, Kernel::Genes all) const {
  const std::size_t each = all.size() / scenarios.size();
  return encoding == Encoding::policy ? all : all.subspan(scenario * each, each);
}

Scores ScenarioKernels::combine(std::span<const Scores> each) const {
  if (scenarios.size() == 1) return scenarios.front().scaled_to_horizon(each.front());
  Scores scores;
  for (const Goal goal : all_goals)
    scores[goal] = tail < 1 ? tail_score(*this, each, goal) : mean_score(*this, each, goal);
  return scores;
}

std::vector<Outcome> ScenarioKernels::evaluate(Encoding encoding, std::span<const Kernel::Genes> candidates) const {
  std::vector<Outcome> outcomes(candidates.size());
  std::vector<Scores> scores(candidates.size() * scenarios.size());
  std::vector<Kernel::Genes> genes(candidates.size());
  for (std::size_t scenario = 0; scenario < scenarios.size(); ++scenario) {
    std::ranges::transform(candidates, genes.begin(),
                           [&](Kernel::Genes all) { return genes_of(scenario, encoding, all); });
    const std::vector<Outcome> own = scenarios[scenario].kernel->evaluate(encoding, genes);
    for (std::size_t i = 0; i < own.size(); ++i) {
      scores[i * scenarios.size() + scenario] = own[i].scores;
      outcomes[i].shortfall_kwh += own[i].shortfall_kwh;
    }
  }
  for (std::size_t i = 0; i < outcomes.size(); ++i)
    outcomes[i].scores = combine(std::span(scores).subspan(i * scenarios.size(), scenarios.size()));
  return outcomes;
}

std::vector<Operation> ScenarioKernels::operate(Encoding encoding, Kernel::Genes genes) const {
  std::vector<Operation> operations(scenarios.size());
  for (std::size_t i = 0; i < scenarios.size(); ++i)
    operations[i] = scenarios[i].kernel->operate(encoding, genes_of(i, encoding, genes));
  return operations;
}

}  // namespace gridfront::detail::problems::dispatch
