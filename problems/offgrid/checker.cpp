#include "gridfront/problems/offgrid/checker.hpp"

#include <algorithm>
#include <cmath>

#include "gridfront/problems/common/violation_log.hpp"

namespace gridfront::detail::problems::offgrid {
namespace {

// The checker has its own copies of these two, to stay independent of the code that it checks.
constexpr Minute checked_slot_minutes = 15;
constexpr double checked_hours_per_year = 8760;
/// Keeps rounding error from adding a replacement when a part's life ends exactly with the project.
constexpr double replacement_tolerance_years = 1e-9;

/// The mean load in a step. The appliances are summed minute by minute, independently of Appliance::add_run().
double checked_load_kw(const OffgridSite& site, const SiteScenario& scenario, const Sizing& sizing, std::size_t step) {
  double kw_minutes = 0;
  for (std::size_t i = 0; i < site.appliances.size(); ++i) {
    for (Minute time = scenario.horizon.time_of(step); time < scenario.horizon.time_of(step + 1); ++time) {
      if (minute_of_day(time - checked_slot_minutes * Minute{sizing.starts[i] - 1}) <
          checked_slot_minutes * Minute{site.appliances[i].slots})
        kw_minutes += site.appliances[i].power_kw;
    }
  }
  return scenario.load_kw[step] + kw_minutes / static_cast<double>(scenario.horizon.step_minutes);
}

/// Means over all steps and scenarios, weighted by probability.
struct MeanPowers {
  double load_kw = 0;
  double unserved_kw = 0;
  double generator_kw = 0;
  double running = 0;
};

void check_scenario(const OffgridSite& site, const SiteScenario& scenario, const Sizing& sizing,
                    const SiteOperation& operation, MeanPowers& means, ViolationLog& violations) {
  const OffgridSite::BatterySpec& battery_spec = site.battery_spec;
  const double hours = scenario.horizon.step_hours();
  const double full_kwh = sizing.units[site.battery_index()] * battery_spec.capacity_kwh;
  const double battery_limit_kw = sizing.units[site.battery_index()] * site.unit_kw(site.battery_index());
  const double inverter_limit_kw = sizing.units[site.inverter_index()] * site.unit_kw(site.inverter_index());
  const double first_kwh = battery_spec.soc_initial ? *battery_spec.soc_initial * full_kwh : operation.first_level_kwh;
  double level_kwh = first_kwh;
  violations.limit(std::max(battery_spec.soc_min * full_kwh - first_kwh, first_kwh - full_kwh), full_kwh, "battery",
                   "starts outside its limits", "kWh");
  for (std::size_t step = 0; step < scenario.horizon.steps; ++step) {
    violations.enter(scenario.horizon, step);
    const double load_kw = checked_load_kw(site, scenario, sizing, step);
    double source_kw = 0;
    for (std::size_t i = 0; i < scenario.sources.size(); ++i)
      source_kw += sizing.units[i] * scenario.sources[i].power_kw[step];
    const double battery_kw = operation.battery_kw[step];
    const double inverter_kw = operation.inverter_kw[step];
    const double generator_kw = operation.generator_kw[step];
    const double running = operation.running[step];
    const double rated_kw = running * site.unit_kw(site.generator_index());
    const double scale_kw = load_kw + source_kw + battery_limit_kw + rated_kw;

    level_kwh += hours * (battery_kw > 0 ? battery_kw * battery_spec.charge_efficiency
                                         : battery_kw / battery_spec.discharge_efficiency);
    violations.limit(std::abs(battery_kw) - battery_limit_kw, scale_kw, "battery", "runs above power_kw", "kW");
    violations.limit(battery_spec.soc_min * full_kwh - level_kwh, full_kwh, "battery", "is below soc_min", "kWh");
    violations.limit(level_kwh - full_kwh, full_kwh, "battery", "is more than full", "kWh");
    violations.limit(std::abs(inverter_kw) - inverter_limit_kw, scale_kw, "inverter", "runs above power_kw", "kW");
    const double drawn_kw =
        inverter_kw > 0 ? inverter_kw / site.inverter_efficiency : inverter_kw * site.inverter_efficiency;
    violations.limit(drawn_kw + battery_kw - source_kw, scale_kw, "the DC bus", "gives more than it has", "kW");
    violations.limit(std::max(running - sizing.units[site.generator_index()], std::abs(running - std::round(running))),
                     1, "generator", "runs units that it does not have", "units");
    violations.limit(generator_kw - rated_kw, scale_kw, "generator", "runs above power_kw", "kW");
    violations.limit(site.generator_spec.min_load * rated_kw - generator_kw, scale_kw, "generator",
                     "runs below min_load", "kW");
    violations.limit(-inverter_kw - generator_kw, scale_kw, "inverter", "takes more than the generator gives", "kW");

    const double weight = scenario.probability / static_cast<double>(scenario.horizon.steps);
    means.load_kw += weight * load_kw;
    means.unserved_kw += weight * std::max(0.0, load_kw - inverter_kw - generator_kw);
    means.generator_kw += weight * generator_kw;
    means.running += weight * running;
  }
  if (!battery_spec.soc_initial)
    violations.limit(first_kwh - level_kwh, full_kwh, "battery", "misses its cycle", "kWh");
}

/// The net present cost of the design.
double checked_cost(const OffgridSite& site, const Sizing& sizing, double running_cost_per_year) {
  const double growth = 1 + site.finance.interest_rate;
  const auto years = static_cast<double>(site.finance.project_years);
  const double annuity =
      growth > 1 ? -std::expm1(-years * std::log1p(site.finance.interest_rate)) / site.finance.interest_rate : years;
  double total = annuity * running_cost_per_year;
  for (std::size_t i = 0; i < site.parts.size(); ++i) {
    const UnitCost& cost = site.parts[i].cost;
    double unit_cost =
        cost.net_present + cost.capital + annuity * cost.upkeep_per_year - cost.salvage / std::pow(growth, years);
    for (auto replacement = static_cast<int>(std::ceil((years - replacement_tolerance_years) / cost.life_years)) - 1;
         replacement > 0; --replacement)
      unit_cost += cost.replacement / std::pow(growth, replacement * cost.life_years);
    total += sizing.units[i] * unit_cost;
  }
  return total;
}

}  // namespace

Audit check_site(const OffgridSite& site, const Sizing& sizing, std::span<const SiteOperation> operations) {
  Audit audit;
  MeanPowers means;
  for (std::size_t i = 0; i < operations.size(); ++i) {
    ViolationLog violations;
    check_scenario(site, site.scenarios[i], sizing, operations[i], means, violations);
    violations.move_to(audit.breaches, site.scenarios[i].lead());
  }
  ViolationLog violations;
  for (std::size_t i = 0; i < site.appliances.size(); ++i) {
    const Appliance& appliance = site.appliances[i];
    violations.limit(std::max(appliance.first_start - sizing.starts[i], sizing.starts[i] - appliance.last_start), 1,
                     appliance.name, "leaves its window", "slots");
  }
  const double load_kwh = checked_hours_per_year * means.load_kw;
  violations.limit(checked_hours_per_year * means.unserved_kw - site.max_unserved * load_kwh, load_kwh, "the site",
                   "passes max_unserved", "kWh a year");
  violations.move_to(audit.breaches);

  const OffgridSite::GeneratorSpec& generator_spec = site.generator_spec;
  const double litres = checked_hours_per_year * (generator_spec.litres_per_kwh * means.generator_kw +
                                                  generator_spec.idle_litres_per_hour * means.running);
  const double cost = checked_cost(
      site, sizing,
      generator_spec.fuel_price * litres + checked_hours_per_year * generator_spec.cost_per_hour * means.running);
  audit.objectives = {cost, checked_hours_per_year * means.unserved_kw,
                      1 - (means.generator_kw + means.unserved_kw) / means.load_kw,
                      generator_spec.co2_kg_per_litre * litres};
  audit.magnitudes = {cost, load_kwh, 1, load_kwh};
  return audit;
}

}  // namespace gridfront::detail::problems::offgrid
