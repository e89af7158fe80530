#include "gridfront/problems/dispatch/exact_model.hpp"

#include <algorithm>

#include "gridfront/problems/uncertainty/risk.hpp"

namespace gridfront::detail::problems::dispatch {
namespace {

/// What repair makes of the requests, so that the stored genes are the schedule itself.
std::vector<double> repaired(const Ensemble& ensemble, const std::vector<double>& requests_kw) {
  std::vector<double> genes;
  for (const Operation& operation : ensemble.operate(Encoding::hourly, requests_kw)) {
    for (const StoreTrace& store : operation.stores)
      genes.insert(genes.end(), store.power_kw.begin(), store.power_kw.end());
  }
  return genes;
}

Formula mean_formula(const Ensemble& ensemble, const std::vector<Formula>& each, Goal goal) {
  Formula mean{0, is_share(goal) ? 0 : 1};
  for (std::size_t i = 0; i < each.size(); ++i) {
    const Plant& plant = ensemble.members[i].plant();
    const double weight =
        ensemble.members[i].weight() * (goal == Goal::self_sufficiency ? plant.energy_kwh(plant.load_kw) : 1);
    mean.numerator.add(weight, each[i].numerator);
    if (is_share(goal)) mean.denominator.add(weight, each[i].denominator);
  }
  return goal == Goal::self_sufficiency ? Formula{mean.numerator / mean.denominator.constant} : mean;
}

Formula cvar_formula(const Ensemble& ensemble, const std::vector<Formula>& each, Goal goal) {
  if (goal == Goal::clean_index)
    throw InputError(
        "the CVaR of clean_index has no exact model, as it is a mean of ratios; use self_sufficiency or risk: mean, or "
        "leave out the baseline");
  std::vector<Expression> values;
  std::vector<double> probabilities;
  for (const Ensemble::Member& member : ensemble.members) {
    values.push_back((is_share(goal) ? 1 : member.repeats) * each[values.size()].numerator);
    probabilities.push_back(member.probability);
  }
  return tail_formula(std::move(values), std::move(probabilities), ensemble.tail, objective_of(goal));
}

}  // namespace

Formula goal_formula(const Plant& plant, Goal goal, const Expression& burden, const Expression& charged_kwh) {
  const double load_kwh = plant.energy_kwh(plant.load_kw);
  if (goal == Goal::self_sufficiency) return {1 - burden / load_kwh};
  if (goal == Goal::clean_index) return {load_kwh + charged_kwh - burden, load_kwh + charged_kwh};
  return {goal == Goal::profit ? plant.sales() - burden : burden};
}

void join_members(ExactModel& model, const Ensemble& ensemble, const std::vector<Goal>& goals,
                  std::vector<MemberEquations> members) {
  std::vector<std::vector<Formula>> formulas(goals.size());
  std::vector<StoreEquations> stores;
  for (MemberEquations& member : members) {
    for (std::size_t i = 0; i < goals.size(); ++i) formulas[i].push_back(std::move(member.formulas[i]));
    std::ranges::move(member.stores, std::back_inserter(stores));
  }
  const bool is_plain = ensemble.members.size() == 1 && ensemble.members.front().repeats == 1;
  const bool has_tail = ensemble.members.size() > 1 && ensemble.tail < 1;
  for (std::size_t i = 0; i < goals.size(); ++i) {
    if (is_plain) {
      model.objectives.push_back(std::move(formulas[i].front()));
    } else {
      model.objectives.push_back(has_tail ? cvar_formula(ensemble, formulas[i], goals[i])
                                          : mean_formula(ensemble, formulas[i], goals[i]));
    }
  }

  model.do_nothing = repaired(ensemble, std::vector<double>(stores.size() * ensemble.steps_each()));
  model.realise = [&ensemble, stores = std::move(stores)](std::span<const double> values) {
    std::vector<double> requests_kw;
    for (const StoreEquations& store : stores)
      std::ranges::copy(store.requests_kw(values), std::back_inserter(requests_kw));
    return repaired(ensemble, requests_kw);
  };
  model.name_stage = [&ensemble](std::size_t stage) {
    const Ensemble::Member& member = ensemble.members.at((stage - 1) / ensemble.steps_each());
    return member.lead() + member.plant().horizon.name_of((stage - 1) % ensemble.steps_each());
  };
}

}  // namespace gridfront::detail::problems::dispatch
