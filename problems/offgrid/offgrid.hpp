// The `offgrid` problem and its objectives: how many units of renewables, battery, inverter and generator an isolated
// site should buy, and when its appliances should start. See docs/offgrid.md.
#pragma once

#include <span>
#include <vector>

#include "gridfront/problems/common/planning.hpp"
#include "gridfront/problems/offgrid/kernel.hpp"

namespace gridfront::detail::problems::offgrid {

/// The unserved share of the load may pass its limit by this much, which allows for rounding error in the sums.
inline constexpr double unserved_share_tolerance = 1e-11;

/// Indices into site_objectives().
enum SiteObjective : std::size_t { site_cost, site_unserved, site_renewable_share, site_co2 };

/// All the objectives from which a study may choose.
[[nodiscard]] std::span<const Objective> site_objectives();

/// Computes the value of every objective in site_objectives() from the units of each part and a year's totals.
/// `load_kwh` is the yearly load, and `annuity_factor` turns a yearly cost into a present value. `Amount` is double in
/// the simulation and Expression in the exact model, so that both use the same formulas.
template <class Amount>
[[nodiscard]] std::vector<Amount> site_scores(const OffgridSite& site, const std::vector<Amount>& units,
                                              const SiteTotals<Amount>& year, double load_kwh, double annuity_factor) {
  const Amount litres = year.fuel_litres(site.generator_spec);
  Amount cost = annuity_factor *
                (site.generator_spec.fuel_price * litres + site.generator_spec.cost_per_hour * year.running_hours);
  for (std::size_t part = 0; part < units.size(); ++part) cost += site.parts[part].net_present_cost() * units[part];
  return {cost, year.unserved_kwh, 1 - (year.generated_kwh + year.unserved_kwh) / load_kwh,
          site.generator_spec.co2_kg_per_litre * litres};
}

/// Evaluates a design by simulating it in every scenario under a fixed dispatch rule. The objectives are expected
/// values. The constraint violation is the unserved share of the load in excess of OffgridSite::max_unserved.
class Offgrid final : public PlanningProblem {
 public:
  Offgrid(OffgridSite site, Setup setup);

  [[nodiscard]] const OffgridSite& site() const { return site_; }
  /// The expected yearly load, including the appliances.
  [[nodiscard]] double load_kwh() const { return load_kwh_; }

  [[nodiscard]] std::vector<Evaluation> score(std::span<const Genes> candidates) const override;
  [[nodiscard]] std::vector<Evaluation> score(std::span<const Sizing> sizings) const;
  [[nodiscard]] Design design(Genes genes) const override;
  [[nodiscard]] ExactModel exact_model() const override;

 private:
  [[nodiscard]] std::vector<ScenarioResult> scenario_results(Genes genes) const override;
  [[nodiscard]] Audit check(Genes genes) const override;
  /// Simulates one design and records its time series, with one result for each scenario.
  [[nodiscard]] std::vector<SiteOperation> operate(const Sizing& sizing) const;
  [[nodiscard]] Evaluation evaluation_of(const Sizing& sizing, const SiteTotals<double>& year, double load_kwh) const;

  OffgridSite site_;
  double annuity_factor_;
  double load_kwh_ = 0;
};

}  // namespace gridfront::detail::problems::offgrid
