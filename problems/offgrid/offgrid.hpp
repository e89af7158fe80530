#pragma once

#include <span>
#include <vector>

#include "gridfront/problems/common/planning.hpp"
#include "gridfront/problems/offgrid/kernel.hpp"

namespace gridfront::detail::problems::offgrid {

/// The places of site_objectives().
enum SiteGoal : std::size_t { site_cost, site_unserved, site_renewable_share, site_co2 };

[[nodiscard]] std::span<const Objective> site_objectives();

/// Each of them, from the units of each part and the totals for a year. `Amount` is a number or an Expression.
template <class Amount>
[[nodiscard]] std::vector<Amount> site_scores(const OffgridSite& site, const std::vector<Amount>& units,
                                              const SiteTotals<Amount>& year, double load_kwh, double annuity_factor) {
  const Amount litres = year.fuel_litres(site.engine);
  Amount cost = annuity_factor * (site.engine.fuel_price * litres + site.engine.cost_per_hour * year.running_hours);
  for (std::size_t part = 0; part < units.size(); ++part) cost += site.parts[part].net_present_cost() * units[part];
  return {cost, year.unserved_kwh, 1 - (year.generated_kwh + year.unserved_kwh) / load_kwh,
          site.engine.co2_kg_per_litre * litres};
}

/// What to buy for an isolated site, and when to run its appliances.
class Offgrid final : public PlanningProblem {
 public:
  Offgrid(OffgridSite site, Setup setup);

  [[nodiscard]] const OffgridSite& site() const { return site_; }
  /// The mean for a year.
  [[nodiscard]] double load_kwh() const { return load_kwh_; }

  [[nodiscard]] std::vector<Evaluation> score(std::span<const Genes> candidates) const override;
  [[nodiscard]] std::vector<Evaluation> score(std::span<const Sizing> sizings) const;
  [[nodiscard]] Design design(Genes genes) const override;
  [[nodiscard]] ExactModel exact_model() const override;

 private:
  [[nodiscard]] std::vector<ScenarioResult> scenario_results(Genes genes) const override;
  [[nodiscard]] Audit check(Genes genes) const override;
  [[nodiscard]] std::vector<SiteOperation> operate(const Sizing& sizing) const;
  [[nodiscard]] Evaluation evaluation_of(const Sizing& sizing, const SiteTotals<double>& year, double load_kwh) const;

  OffgridSite site_;
  double annuity_factor_;
  double load_kwh_ = 0;
};

}  // namespace gridfront::detail::problems::offgrid
