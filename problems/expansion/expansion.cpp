#include "gridfront/problems/expansion/expansion.hpp"

#include "gridfront/problems/expansion/checker.hpp"
#include "gridfront/problems/expansion/description.hpp"
#include "gridfront/problems/expansion/equations.hpp"
#include "gridfront/problems/expansion/trace.hpp"

namespace gridfront::detail::problems::expansion {

std::span<const Objective> expansion_objectives() {
  static const std::vector<Objective> known = {{"annual_cost", "currency"}, {"energy_not_served", "kWh a year"}};
  return known;
}

Expansion::Expansion(std::shared_ptr<const DistributionSystem> system, std::optional<std::size_t> slots, Setup setup)
    : PlanningProblem(PortfolioEncoding(*system, slots).variables(), std::move(setup)),
      system_(std::move(system)),
      encoding_(*system_, slots),
      kernel_(*system_),
      annuity_factor_(system_->finance.annuity_factor()) {}

PlanningProblem::Evaluation Expansion::evaluation_of(const Portfolio& portfolio, const NetworkTotals& year) const {
  double cost = year.fuel_cost + year.grid_cost + system_->value_of_lost_load * year.not_served_kwh;
  for (const Installation& battery : portfolio.batteries)
    cost += system_->technologies[battery.site.technology].yearly_cost(battery.power_kw, battery.energy_kwh,
                                                                       annuity_factor_);
  return {{cost, year.not_served_kwh}, year.violation_kwh};
}

std::vector<PlanningProblem::Evaluation> Expansion::score(std::span<const Genes> candidates) const {
  std::vector<Portfolio> portfolios(candidates.size());
  std::ranges::transform(candidates, portfolios.begin(), [&](Genes genes) { return decode(genes); });
  const std::vector<NetworkTotals> years = kernel_.run(portfolios);
  std::vector<Evaluation> evaluations(years.size());
  for (std::size_t i = 0; i < evaluations.size(); ++i) evaluations[i] = evaluation_of(portfolios[i], years[i]);
  return evaluations;
}

std::vector<PlanningProblem::ScenarioResult> Expansion::scenario_results(Genes genes) const {
  const Portfolio portfolio = decode(genes);
  std::vector<ScenarioResult> all;
  for (const NetworkOperation& operation : kernel_.operate(portfolio)) {
    const NetworkScenario& scenario = system_->scenarios[all.size()];
    NetworkTotals year;
    year.add(yearly_weight({}, scenario.horizon), operation.totals);
    all.push_back({scenario,
                   network_trace(*system_, scenario, portfolio, operation),
                   {network_balance(*system_, scenario, portfolio, operation)},
                   evaluation_of(portfolio, year)});
  }
  return all;
}

Audit Expansion::check(Genes genes) const {
  const Portfolio portfolio = decode(genes);
  return check_portfolio(*system_, portfolio, kernel_.operate(portfolio));
}

Design Expansion::design(Genes genes) const {
  const Portfolio portfolio = decode(genes);
  return portfolio_design(*system_, portfolio, kernel_.operate(portfolio));
}

std::optional<std::vector<double>> Expansion::build_nothing() const {
  std::vector<double> genes(variables().size());
  std::ranges::transform(variables(), genes.begin(), &Variable::lower);
  if (!encoding_.is_hourly()) return genes;
  // The generators' requests are the last genes. They are set to the outputs of the merit-order dispatch.
  genes.resize(genes.size() - system_->generators.size() * system_->steps());
  const std::vector<NetworkOperation> no_batteries = kernel_.operate({});
  for (std::size_t i = 0; i < system_->generators.size(); ++i) {
    for (const NetworkOperation& operation : no_batteries)
      genes.insert(genes.end(), operation.generator_kw[i].begin(), operation.generator_kw[i].end());
  }
  return genes;
}

ExactModel Expansion::exact_model() const {
  require_solvable_size(*system_);
  return expansion_equations(std::make_shared<Expansion>(system_, std::nullopt, setup().objectives_only()));
}

std::unique_ptr<Problem> Expansion::exact_form() const {
  return std::make_unique<Expansion>(system_, std::nullopt, setup().objectives_only());
}

}  // namespace gridfront::detail::problems::expansion
