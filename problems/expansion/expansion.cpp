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

Expansion::Expansion(std::shared_ptr<const Microgrid> microgrid, std::optional<std::size_t> slots, Setup setup)
    : PlanningProblem(PortfolioCode(*microgrid, slots).variables(), std::move(setup)),
      microgrid_(std::move(microgrid)),
      code_(*microgrid_, slots),
      kernel_(*microgrid_),
      annuity_factor_(microgrid_->finance.annuity_factor()) {}

PlanningProblem::Evaluation Expansion::evaluation_of(const Portfolio& portfolio, const GridTotals& year) const {
  double cost = year.fuel_cost + year.grid_cost + microgrid_->value_of_lost_load * year.not_served_kwh;
  for (const Installation& battery : portfolio.batteries)
    cost += microgrid_->technologies[battery.place.technology].yearly_cost(battery.power_kw, battery.energy_kwh,
                                                                           annuity_factor_);
  return {{cost, year.not_served_kwh}, year.breach_kwh};
}

std::vector<PlanningProblem::Evaluation> Expansion::score(std::span<const Genes> candidates) const {
  std::vector<Portfolio> portfolios(candidates.size());
  std::ranges::transform(candidates, portfolios.begin(), [&](Genes genes) { return decode(genes); });
  const std::vector<GridTotals> years = kernel_.run(portfolios);
  std::vector<Evaluation> evaluations(years.size());
  for (std::size_t i = 0; i < evaluations.size(); ++i) evaluations[i] = evaluation_of(portfolios[i], years[i]);
  return evaluations;
}

std::vector<PlanningProblem::ScenarioResult> Expansion::scenario_results(Genes genes) const {
  const Portfolio portfolio = decode(genes);
  std::vector<ScenarioResult> all;
  for (const GridOperation& operation : kernel_.operate(portfolio)) {
    const GridCourse& course = microgrid_->courses[all.size()];
    GridTotals year;
    year.add(yearly_weight({}, course.horizon), operation.totals);
    all.push_back({course,
                   grid_trace(*microgrid_, course, portfolio, operation),
                   {grid_balance(*microgrid_, course, portfolio, operation)},
                   evaluation_of(portfolio, year)});
  }
  return all;
}

Audit Expansion::check(Genes genes) const {
  const Portfolio portfolio = decode(genes);
  return check_portfolio(*microgrid_, portfolio, kernel_.operate(portfolio));
}

Design Expansion::design(Genes genes) const {
  const Portfolio portfolio = decode(genes);
  return portfolio_design(*microgrid_, portfolio, kernel_.operate(portfolio));
}

std::optional<std::vector<double>> Expansion::build_nothing() const {
  std::vector<double> genes(variables().size());
  std::ranges::transform(variables(), genes.begin(), &Variable::lower);
  if (!code_.is_hourly()) return genes;
  // The generators' requests come last, and are those of the merit order.
  genes.resize(genes.size() - microgrid_->generators.size() * microgrid_->steps());
  const std::vector<GridOperation> bare = kernel_.operate({});
  for (std::size_t i = 0; i < microgrid_->generators.size(); ++i) {
    for (const GridOperation& operation : bare)
      genes.insert(genes.end(), operation.generator_kw[i].begin(), operation.generator_kw[i].end());
  }
  return genes;
}

ExactModel Expansion::exact_model() const {
  require_solvable_size(*microgrid_);
  return expansion_equations(std::make_shared<Expansion>(microgrid_, std::nullopt, setup().objectives_only()));
}

std::unique_ptr<Problem> Expansion::exact_form() const {
  return std::make_unique<Expansion>(microgrid_, std::nullopt, setup().objectives_only());
}

}  // namespace gridfront::detail::problems::expansion
