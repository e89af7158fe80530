#include "gridfront/problems/dispatch/ensemble.hpp"

#include <algorithm>

#include "gridfront/problems/uncertainty/risk.hpp"

namespace gridfront::detail::problems::dispatch {
namespace {

double mean_score(const Ensemble& ensemble, std::span<const Scores> each, Goal goal) {
  double sum = 0;
  double whole = 0;
  for (std::size_t i = 0; i < each.size(); ++i) {
    const double of_kwh = each[i].load_kwh + (goal == Goal::clean_index ? each[i].charged_kwh : 0);
    const double weight = ensemble.members[i].weight() * (is_share(goal) ? of_kwh : 1);
    if (weight > 0) sum += weight * each[i][goal];
    whole += weight;
  }
  return is_share(goal) ? sum / whole : sum;
}

double tail_score(const Ensemble& ensemble, std::span<const Scores> each, Goal goal) {
  const Objective objective = objective_of(goal);
  std::vector<double> costs(each.size());
  std::vector<double> probabilities(each.size());
  for (std::size_t i = 0; i < each.size(); ++i) {
    costs[i] = objective.flip(ensemble.members[i].extended(each[i])[goal]);
    probabilities[i] = ensemble.members[i].probability;
  }
  return objective.flip(tail_mean(costs, probabilities, ensemble.tail));
}

}  // namespace

Scores Ensemble::Member::extended(Scores scores) const {
  for (const Goal goal : all_goals) scores[goal] *= is_share(goal) ? 1 : repeats;
  return scores;
}

std::vector<Variable> Ensemble::variables(Encoding encoding) const {
  if (encoding == Encoding::policy || !has_scenarios()) return members.front().kernel->variables(encoding);
  std::vector<Variable> variables;
  for (std::size_t i = 0; i < members.size(); ++i) {
    for (Variable& variable : members[i].kernel->variables(encoding)) {
      variable.name.insert(0, std::to_string(i + 1) + ".");
      variables.push_back(std::move(variable));
    }
  }
  return variables;
}

Kernel::Genes Ensemble::genes_of(std::size_t member, Encoding encoding, Kernel::Genes all) const {
  const std::size_t each = all.size() / members.size();
  return encoding == Encoding::policy ? all : all.subspan(member * each, each);
}

Scores Ensemble::combine(std::span<const Scores> each) const {
  if (members.size() == 1) return members.front().extended(each.front());
  Scores scores;
  for (const Goal goal : all_goals)
    scores[goal] = tail < 1 ? tail_score(*this, each, goal) : mean_score(*this, each, goal);
  return scores;
}

std::vector<Outcome> Ensemble::evaluate(Encoding encoding, std::span<const Kernel::Genes> candidates) const {
  std::vector<Outcome> outcomes(candidates.size());
  std::vector<Scores> scores(candidates.size() * members.size());
  std::vector<Kernel::Genes> genes(candidates.size());
  for (std::size_t member = 0; member < members.size(); ++member) {
    std::ranges::transform(candidates, genes.begin(),
                           [&](Kernel::Genes all) { return genes_of(member, encoding, all); });
    const std::vector<Outcome> own = members[member].kernel->evaluate(encoding, genes);
    for (std::size_t i = 0; i < own.size(); ++i) {
      scores[i * members.size() + member] = own[i].scores;
      outcomes[i].shortfall_kwh += own[i].shortfall_kwh;
    }
  }
  for (std::size_t i = 0; i < outcomes.size(); ++i)
    outcomes[i].scores = combine(std::span(scores).subspan(i * members.size(), members.size()));
  return outcomes;
}

std::vector<Operation> Ensemble::operate(Encoding encoding, Kernel::Genes genes) const {
  std::vector<Operation> operations(members.size());
  for (std::size_t i = 0; i < members.size(); ++i)
    operations[i] = members[i].kernel->operate(encoding, genes_of(i, encoding, genes));
  return operations;
}

}  // namespace gridfront::detail::problems::dispatch
