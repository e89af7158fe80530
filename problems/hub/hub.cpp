#include "gridfront/problems/hub/hub.hpp"

#include "gridfront/problems/hub/checker.hpp"
#include "gridfront/problems/hub/description.hpp"
#include "gridfront/problems/hub/equations.hpp"
#include "gridfront/problems/hub/trace.hpp"

namespace gridfront::detail::problems::hub {

std::span<const Objective> hub_objectives() {
  static const std::vector<Objective> known = {{"total_cost", "currency"}, {"energy_not_served", "kWh a year"}};
  return known;
}

Hub::Hub(std::shared_ptr<const HubModel> model, bool is_hourly, Setup setup)
    : PlanningProblem(HubGeneLayout{*model, is_hourly}.variables(), std::move(setup)),
      model_(std::move(model)),
      layout_{*model_, is_hourly},
      annuity_factor_(model_->finance.annuity_factor()) {}

std::vector<PlanningProblem::Evaluation> Hub::score(std::span<const Genes> candidates) const {
  const std::vector<HubTotals<double>> years = simulate_hub(layout_, candidates);
  std::vector<Evaluation> evaluations(years.size());
  for (std::size_t i = 0; i < evaluations.size(); ++i)
    evaluations[i] = {hub_scores(*model_, candidates[i], years[i], annuity_factor_), years[i].imbalance_kwh};
  return evaluations;
}

std::vector<PlanningProblem::ScenarioResult> Hub::scenario_results(Genes genes) const {
  std::vector<ScenarioResult> all;
  for (const HubOperation& operation : record_hub_operation(layout_, genes)) {
    const HubDay& day = model_->days[all.size()];
    HubTotals<double> year;
    year.add(yearly_weight({}, day.horizon), operation.totals);
    all.push_back({day,
                   hub_trace(*model_, day, genes, operation),
                   hub_balances(*model_, day, genes, operation),
                   {hub_scores(*model_, genes, year, annuity_factor_), year.imbalance_kwh}});
  }
  return all;
}

Audit Hub::check(Genes genes) const {
  return check_hub(*model_, genes, record_hub_operation(layout_, genes));
}

Design Hub::design(Genes genes) const {
  return hub_design(*model_, genes, record_hub_operation(layout_, genes));
}

ExactModel Hub::exact_model() const {
  return hub_equations(*this);
}

std::unique_ptr<Problem> Hub::exact_form() const {
  return std::make_unique<Hub>(model_, true, setup().objectives_only());
}

}  // namespace gridfront::detail::problems::hub
