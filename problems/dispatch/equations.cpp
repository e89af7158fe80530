#include "gridfront/problems/dispatch/equations.hpp"

#include <algorithm>

#include "gridfront/problems/components/grid_equations.hpp"
#include "gridfront/problems/components/store_equations.hpp"
#include "gridfront/problems/uncertainty/risk.hpp"

namespace gridfront {
namespace {

/// What a kWh of each flow adds to a goal's cost; for the shares, to the energy from outside.
GridFlows<double> flow_costs(const Plant& plant, Goal goal, std::size_t step) {
  if (goal == Goal::co2) return {.imported = plant.grid.co2_kg_per_kwh[step]};
  if (is_share(goal)) return {.imported = 1, .unserved = 1};
  return {.curtailed = -plant.upkeep(step),
          .exported = -plant.grid.export_price[step],
          .imported = plant.grid.import_price[step],
          .unserved = plant.value_of_lost_load + (goal == Goal::profit ? plant.price[step] : 0)};
}

/// Writes the equations step by step, and keeps the totals behind the objectives.
class PlantEquations {
 public:
  PlantEquations(const Kernel& kernel, const std::vector<Goal>& goals)
      : plant_(kernel.plant()),
        fleet_(kernel.fleet()),
        goals_(goals),
        stores_(fleet_.stores.begin(), fleet_.stores.end()),
        flow_totals_(goals.size()) {}

  void add_step(LinearModel& model, std::size_t step) {
    model.begin_stage();
    std::vector<Range> windows_kw;
    Range storage_kw;
    for (const Store& store : fleet_.stores) {
      windows_kw.push_back(fleet_.window_kw(step, store));
      storage_kw = {storage_kw.low + windows_kw.back().low, storage_kw.high + windows_kw.back().high};
    }
    GridStep grid(plant_.grid, step, plant_.load_kw[step], plant_.renewable_kw[step], storage_kw);
    for (const Goal goal : goals_) grid.weigh(flow_costs(plant_, goal, step));
    // The clean index rewards charging as such.
    const bool waste_may_pay = grid.waste_may_pay() || std::ranges::count(goals_, Goal::clean_index) > 0;

    const double hours = plant_.horizon.step_hours();
    Expression power_kw;
    std::vector<StoreTerms> units;
    for (std::size_t i = 0; i < stores_.size(); ++i) {
      const StoreTerms& unit =
          units.emplace_back(stores_[i].add_step(model, {windows_kw[i], fleet_.bus[step].closes_cycle, waste_may_pay}));
      power_kw += unit.power_kw();
      charged_kwh_.add(hours, unit.charge_kw);
      running_cost_.add(hours * plant_.upkeep(step), unit.discharge_kw) += unit.startup_cost;
    }
    const GridFlows<Expression> flows = grid.add_to(model, power_kw);
    for (std::size_t i = 0; i < units.size() && grid.may_lose_load(); ++i) {
      if (windows_kw[i].high > 0)
        model.exclude(fleet_.stores[i].name + "_after_load", grid.losing_load(flows), units[i].charging);
    }

    sales_ += hours * plant_.price[step] * plant_.load_kw[step];
    running_cost_ += hours * plant_.upkeep(step) * plant_.renewable_kw[step];
    for (std::size_t i = 0; i < goals_.size(); ++i) {
      const GridFlows<double> costs = flow_costs(plant_, goals_[i], step);
      flow_totals_[i] += hours * (costs.curtailed * flows.curtailed + costs.exported * flows.exported +
                                  costs.imported * flows.imported + costs.unserved * flows.unserved);
    }
  }

  [[nodiscard]] Formula formula(std::size_t objective) const {
    const Expression& total = flow_totals_[objective];
    const double load_kwh = plant_.energy_kwh(plant_.load_kw);
    switch (goals_[objective]) {
      case Goal::profit:
        return {sales_ - total - running_cost_};
      case Goal::cost:
        return {total + running_cost_};
      case Goal::self_sufficiency:
        return {1 - total / load_kwh};
      case Goal::clean_index:
        return {load_kwh + charged_kwh_ - total, load_kwh + charged_kwh_};
      case Goal::co2:
        break;
    }
    return {total};
  }

  [[nodiscard]] std::vector<StoreEquations> take_stores() { return std::move(stores_); }

 private:
  const Plant& plant_;
  const Fleet& fleet_;
  const std::vector<Goal>& goals_;
  std::vector<StoreEquations> stores_;
  std::vector<Expression> flow_totals_;  ///< One a goal.
  Expression running_cost_;
  Expression charged_kwh_;
  double sales_ = 0;
};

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

ExactModel dispatch_equations(const Ensemble& ensemble, const std::vector<Goal>& goals) {
  ExactModel model;
  std::vector<std::vector<Formula>> formulas(goals.size());
  std::vector<StoreEquations> stores;
  for (const Ensemble::Member& member : ensemble.members) {
    PlantEquations plant(*member.kernel, goals);
    for (std::size_t step = 0; step < ensemble.steps_each(); ++step) plant.add_step(model.equations, step);
    for (std::size_t i = 0; i < goals.size(); ++i) formulas[i].push_back(plant.formula(i));
    std::ranges::move(plant.take_stores(), std::back_inserter(stores));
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
  return model;
}

}  // namespace gridfront
