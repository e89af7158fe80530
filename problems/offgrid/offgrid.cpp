#include "gridfront/problems/offgrid/offgrid.hpp"

#include "gridfront/problems/offgrid/checker.hpp"
#include "gridfront/problems/offgrid/description.hpp"
#include "gridfront/problems/offgrid/equations.hpp"
#include "gridfront/problems/offgrid/trace.hpp"

namespace gridfront::detail::problems::offgrid {

std::span<const Objective> site_objectives() {
  static const std::vector<Objective> known = {{"net_present_cost", "currency"},
                                               {"unserved_energy", "kWh a year"},
                                               {"renewable_share", "", Sense::maximise},
                                               {"co2", "kg a year"}};
  return known;
}

Offgrid::Offgrid(OffgridSite site, Setup setup)
    : PlanningProblem(site.variables(), std::move(setup)),
      site_(std::move(site)),
      annuity_factor_(site_.finance.annuity_factor()) {
  for (const SiteScenario& scenario : site_.scenarios)
    load_kwh_ += scenario.probability * site_.yearly_load_kwh(scenario);
}

PlanningProblem::Evaluation Offgrid::evaluation_of(const Sizing& sizing, const SiteTotals<double>& year,
                                                   double load_kwh) const {
  const double excess = year.unserved_kwh / load_kwh - site_.max_unserved;
  return {site_scores(site_, sizing.units, year, load_kwh, annuity_factor_),
          excess > unserved_share_tolerance ? excess : 0};
}

std::vector<PlanningProblem::Evaluation> Offgrid::score(std::span<const Genes> candidates) const {
  std::vector<Sizing> sizings(candidates.size());
  std::ranges::transform(candidates, sizings.begin(), [&](Genes genes) { return site_.decode(genes); });
  return score(sizings);
}

std::vector<PlanningProblem::Evaluation> Offgrid::score(std::span<const Sizing> sizings) const {
  std::vector<SiteTotals<double>> years(sizings.size());
  for (const SiteScenario& scenario : site_.scenarios) {
    const std::vector<SiteTotals<double>> totals = simulate_site(site_, scenario, sizings);
    for (std::size_t i = 0; i < years.size(); ++i) years[i].add(yearly_weight(scenario, scenario.horizon), totals[i]);
  }
  std::vector<Evaluation> evaluations(sizings.size());
  for (std::size_t i = 0; i < evaluations.size(); ++i) evaluations[i] = evaluation_of(sizings[i], years[i], load_kwh_);
  return evaluations;
}

std::vector<SiteOperation> Offgrid::operate(const Sizing& sizing) const {
  std::vector<SiteOperation> operations(site_.scenarios.size());
  std::ranges::transform(site_.scenarios, operations.begin(),
                         [&](const SiteScenario& scenario) { return operate_site(site_, scenario, sizing); });
  return operations;
}

std::vector<PlanningProblem::ScenarioResult> Offgrid::scenario_results(Genes genes) const {
  const Sizing sizing = site_.decode(genes);
  std::vector<ScenarioResult> all;
  for (const SiteOperation& operation : operate(sizing)) {
    const SiteScenario& scenario = site_.scenarios[all.size()];
    SiteTotals<double> year;
    year.add(yearly_weight({}, scenario.horizon), operation.totals);
    all.push_back({scenario,
                   site_trace(site_, scenario, sizing, operation),
                   {site_balance(site_, scenario, sizing, operation)},
                   evaluation_of(sizing, year, site_.yearly_load_kwh(scenario))});
  }
  return all;
}

Audit Offgrid::check(Genes genes) const {
  const Sizing sizing = site_.decode(genes);
  return check_site(site_, sizing, operate(sizing));
}

Design Offgrid::design(Genes genes) const {
  const Sizing sizing = site_.decode(genes);
  return site_design(site_, sizing, operate(sizing));
}

ExactModel Offgrid::exact_model() const {
  return site_equations(*this);
}

}  // namespace gridfront::detail::problems::offgrid
