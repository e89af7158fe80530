#include "gridfront/problems/offgrid/description.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "gridfront/problems/offgrid/offgrid.hpp"
#include "gridfront/problems/offgrid/trace.hpp"

namespace gridfront::detail::problems::offgrid {
namespace {

/// A variance below this share of the mean square is rounding error: the series is constant and has no correlation.
constexpr double min_relative_variance = 1e-12;
/// If less than this share of the load is served, that is rounding error, and the cost per kWh served is undefined.
constexpr double min_served_share = 1e-9;

/// Statistics of how well a load matches the renewable output, with the scenarios weighted by probability.
class LoadMatching {
 public:
  void add(double probability, const std::vector<double>& load_kw, const std::vector<double>& source_kw) {
    const double weight = probability / static_cast<double>(load_kw.size());
    for (std::size_t step = 0; step < load_kw.size(); ++step) {
      const double load = load_kw[step];
      const double source = source_kw[step];
      peak_kw_ = std::max(peak_kw_, load);
      load_ += weight * load;
      source_ += weight * source;
      load_square_ += weight * load * load;
      source_square_ += weight * source * source;
      product_ += weight * load * source;
      absolute_difference_ += weight * std::abs(load - source);
    }
  }

  void describe(const std::string& label, std::vector<Design::Entry>& facts) const {
    const double load_variance = load_square_ - load_ * load_;
    const double source_variance = source_square_ - source_ * source_;
    const bool both_vary = load_variance > min_relative_variance * load_square_ &&
                           source_variance > min_relative_variance * source_square_;
    facts.insert(facts.end(), {{label, "peak", peak_kw_, "kW"},
                               {label, "load factor", load_ / peak_kw_},
                               {label, "correlation with generation",
                                both_vary ? (product_ - load_ * source_) / std::sqrt(load_variance * source_variance)
                                          : std::numeric_limits<double>::quiet_NaN()},
                               {label, "mismatch", absolute_difference_ / load_}});
  }

 private:
  double peak_kw_ = 0;
  double load_ = 0;  ///< This member and those below are means over steps and scenarios.
  double source_ = 0;
  double load_square_ = 0;
  double source_square_ = 0;
  double product_ = 0;
  double absolute_difference_ = 0;
};

void add_purchases(const OffgridSite& site, const Sizing& sizing, Design& design) {
  for (std::size_t i = 0; i < (site.has_generator() ? site.parts.size() : site.generator_index()); ++i) {
    const SitePart& part = site.parts[i];
    const double units = sizing.units[i];
    if (i == site.battery_index()) {
      design.sizes.push_back({part.name, "capacity", units * site.battery_spec.capacity_kwh, "kWh"});
    } else {
      design.sizes.push_back(part.unit_kw ? Design::Entry{part.name, "power", units * *part.unit_kw, "kW"}
                                          : Design::Entry{part.name, "size", units, "units"});
    }
    if (part.unit_kw) design.facts.push_back({part.name, "units", units});
    for (std::size_t kind = 0; kind < part.present_cost.size(); ++kind) {
      if (part.present_cost[kind] != 0)
        design.costs.push_back({part.name, present_cost_names[kind], units * part.present_cost[kind] + 0.0});
    }
  }
}

void add_load_matching(const OffgridSite& site, const Sizing& sizing, std::span<const SiteOperation> operations,
                       Design& design) {
  LoadMatching chosen;
  LoadMatching usual;
  for (std::size_t i = 0; i < operations.size(); ++i) {
    const SiteScenario& scenario = site.scenarios[i];
    std::vector<double> source_kw(scenario.horizon.steps);
    for (std::size_t source = 0; source < scenario.sources.size(); ++source)
      std::ranges::transform(source_kw, output_kw(scenario, sizing, source), source_kw.begin(), std::plus());
    chosen.add(scenario.probability, operations[i].load_kw, source_kw);
    usual.add(scenario.probability, usual_load_kw(site, scenario), source_kw);
  }
  for (std::size_t i = 0; i < site.appliances.size(); ++i)
    design.facts.push_back({site.appliances[i].name, "start", static_cast<double>(sizing.starts[i]), "slot"});
  chosen.describe("load", design.facts);
  const auto may_move = [](const Appliance& each) {
    return each.first_start != each.usual_start || each.last_start != each.usual_start;
  };
  if (std::ranges::any_of(site.appliances, may_move)) usual.describe("load without demand response", design.facts);
}

}  // namespace

Design site_design(const OffgridSite& site, const Sizing& sizing, std::span<const SiteOperation> operations) {
  SiteTotals<double> year;
  double load_kwh = 0;
  double dumped_kwh = 0;
  for (std::size_t i = 0; i < operations.size(); ++i) {
    const SiteScenario& scenario = site.scenarios[i];
    const double weight = yearly_weight(scenario, scenario.horizon);
    year.add(weight, operations[i].totals);
    load_kwh += scenario.probability * site.yearly_load_kwh(scenario);
    dumped_kwh += weight * scenario.horizon.step_hours() *
                  std::accumulate(operations[i].dumped_kw.begin(), operations[i].dumped_kw.end(), 0.0);
  }
  Design design{"net present cost"};
  add_purchases(site, sizing, design);
  const double annuity_factor = site.finance.annuity_factor();
  if (site.has_generator()) {
    const double litres = year.fuel_litres(site.generator_spec);
    design.costs.push_back(
        {"generator", "running", annuity_factor * site.generator_spec.cost_per_hour * year.running_hours});
    design.costs.push_back({"generator", "fuel", annuity_factor * site.generator_spec.fuel_price * litres});
    design.facts.insert(design.facts.end(), {{"generator", "output", year.generated_kwh, "kWh a year"},
                                             {"generator", "running", year.running_hours, "unit-hours a year"},
                                             {"generator", "fuel", litres, "litres a year"},
                                             {"generator", "battery reserve", sizing.reserve}});
  }
  const double yearly_cost =
      site_scores(site, sizing.units, year, load_kwh, annuity_factor)[site_cost] / annuity_factor;
  const double served_kwh = load_kwh - year.unserved_kwh;
  design.facts.insert(
      design.facts.end(),
      {{"", "annualised cost", yearly_cost},
       {"", "cost of energy served",
        served_kwh > min_served_share * load_kwh ? yearly_cost / served_kwh : std::numeric_limits<double>::quiet_NaN(),
        "per kWh"},
       {"", "served", served_kwh, "kWh a year"},
       {"", "unserved", year.unserved_kwh, "kWh a year"},
       {"", "dumped", dumped_kwh, "kWh a year"}});
  add_load_matching(site, sizing, operations, design);
  return design;
}

}  // namespace gridfront::detail::problems::offgrid
