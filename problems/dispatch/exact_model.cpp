#include "gridfront/problems/dispatch/exact_model.hpp"

#include <algorithm>

#include "gridfront/problems/uncertainty/risk.hpp"

namespace gridfront::detail::problems::dispatch {
namespace {

/// Repairs the requested powers, so that the genes that are stored are the feasible schedule itself.
std::vector<double> repaired(const ScenarioKernels& kernels, const std::vector<double>& requests_kw) {
  std::vector<double> genes;
  for (const Operation& operation : kernels.operate(Encoding::hourly, requests_kw)) {
    for (const StoreTrace& store : operation.stores)
      genes.insert(genes.end(), store.power_kw.begin(), store.power_kw.end());
  }
  return genes;
}

bool has_tail(const ScenarioKernels& kernels) {
  return kernels.scenarios.size() > 1 && kernels.tail < 1;
}

Formula mean_formula(const ScenarioKernels& kernels, const std::vector<Formula>& each, Goal goal) {
  Formula mean{0, is_share(goal) ? 0 : 1};
  for (std::size_t i = 0; i < each.size(); ++i) {
    const Plant& plant = kernels.scenarios[i].plant();
    const double weight =
        kernels.scenarios[i].weight() * (goal == Goal::self_sufficiency ? plant.energy_kwh(plant.load_kw) : 1);
    mean.numerator.add(weight, each[i].numerator);
    if (is_share(goal)) mean.denominator.add(weight, each[i].denominator);
  }
  return goal == Goal::self_sufficiency ? Formula{mean.numerator / mean.denominator.constant} : mean;
}

Formula cvar_formula(const ScenarioKernels& kernels, const std::vector<Formula>& each, Goal goal) {
  if (!has_formula(kernels, goal))
    throw InputError(
        "the CVaR of clean_index has no exact model, as it is a mean of ratios; use self_sufficiency or risk: mean, or "
        "leave out the baseline");
  std::vector<Expression> values;
  std::vector<double> probabilities;
  for (const ScenarioKernels::PlantScenario& scenario : kernels.scenarios) {
    values.push_back((is_share(goal) ? 1 : scenario.repeats) * each[values.size()].numerator);
    probabilities.push_back(scenario.probability);
  }
  return tail_formula(std::move(values), std::move(probabilities), kernels.tail, objective_of(goal));
}

}  // namespace

Formula goal_formula(const Plant& plant, Goal goal, const Expression& total_to_minimise,
                     const Expression& charged_kwh) {
  const double load_kwh = plant.energy_kwh(plant.load_kw);
  if (goal == Goal::self_sufficiency) return {1 - total_to_minimise / load_kwh};
  if (goal == Goal::clean_index) return {load_kwh + charged_kwh - total_to_minimise, load_kwh + charged_kwh};
  return {goal == Goal::profit ? plant.sales() - total_to_minimise : total_to_minimise};
}

bool has_formula(const ScenarioKernels& kernels, Goal goal) {
  return goal != Goal::clean_index || !has_tail(kernels);
}

void combine_scenarios(ExactModel& model, const ScenarioKernels& kernels, const std::vector<Goal>& goals,
                       std::vector<ScenarioEquations> scenarios) {
  std::vector<std::vector<Formula>> formulas(goals.size());
  std::vector<StoreEquations> stores;
  for (ScenarioEquations& scenario : scenarios) {
    for (std::size_t i = 0; i < goals.size(); ++i) formulas[i].push_back(std::move(scenario.formulas[i]));
    std::ranges::move(scenario.stores, std::back_inserter(stores));
  }
  const bool is_plain = kernels.scenarios.size() == 1 && kernels.scenarios.front().repeats == 1;
  for (std::size_t i = 0; i < goals.size(); ++i) {
    if (is_plain) {
      model.objectives.push_back(std::move(formulas[i].front()));
    } else {
      model.objectives.push_back(has_tail(kernels) ? cvar_formula(kernels, formulas[i], goals[i])
                                                   : mean_formula(kernels, formulas[i], goals[i]));
    }
  }

  model.do_nothing = repaired(kernels, std::vector<double>(stores.size() * kernels.steps_per_scenario()));
  model.realise = [&kernels, stores = std::move(stores)](std::span<const double> values) {
    std::vector<double> requests_kw;
    for (const StoreEquations& store : stores)
      std::ranges::copy(store.requests_kw(values), std::back_inserter(requests_kw));
    return repaired(kernels, requests_kw);
  };
  model.name_stage = [&kernels](std::size_t stage) {
    const ScenarioKernels::PlantScenario& scenario = kernels.scenarios.at((stage - 1) / kernels.steps_per_scenario());
    return scenario.lead() + scenario.plant().horizon.name_of((stage - 1) % kernels.steps_per_scenario());
  };
}

}  // namespace gridfront::detail::problems::dispatch
