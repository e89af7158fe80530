#include "gridfront/problems/offgrid/checker.hpp"

#include <algorithm>
#include <cmath>

#include "gridfront/problems/common/violation_log.hpp"

namespace gridfront::detail::problems::offgrid {
namespace {

/// Minute by minute.
double checked_load_kw(const OffgridSite& site, const SiteCourse& course, const Sizing& sizing, std::size_t step) {
  double kw_minutes = 0;
  for (std::size_t i = 0; i < site.appliances.size(); ++i) {
    for (Minute time = course.horizon.time_of(step); time < course.horizon.time_of(step + 1); ++time) {
      if (minute_of_day(time - 15 * Minute{sizing.starts[i] - 1}) < 15 * Minute{site.appliances[i].slots})
        kw_minutes += site.appliances[i].power_kw;
    }
  }
  return course.load_kw[step] + kw_minutes / static_cast<double>(course.horizon.step_minutes);
}

struct MeanPowers {
  double load_kw = 0;
  double unserved_kw = 0;
  double generator_kw = 0;
  double running = 0;
};

void check_course(const OffgridSite& site, const SiteCourse& course, const Sizing& sizing,
                  const SiteOperation& operation, MeanPowers& means, ViolationLog& found) {
  const OffgridSite::Cell& cell = site.cell;
  const double hours = course.horizon.step_hours();
  const double full_kwh = sizing.units[site.battery()] * cell.capacity_kwh;
  const double battery_limit_kw = sizing.units[site.battery()] * site.unit_kw(site.battery());
  const double inverter_limit_kw = sizing.units[site.inverter()] * site.unit_kw(site.inverter());
  const double first_kwh = cell.soc_initial ? *cell.soc_initial * full_kwh : operation.first_level_kwh;
  double level_kwh = first_kwh;
  found.limit(std::max(cell.soc_min * full_kwh - first_kwh, first_kwh - full_kwh), full_kwh, "battery",
              "starts outside its limits", "kWh");
  for (std::size_t step = 0; step < course.horizon.steps; ++step) {
    found.enter(course.horizon, step);
    const double load_kw = checked_load_kw(site, course, sizing, step);
    double source_kw = 0;
    for (std::size_t i = 0; i < course.sources.size(); ++i)
      source_kw += sizing.units[i] * course.sources[i].power_kw[step];
    const double battery_kw = operation.battery_kw[step];
    const double inverter_kw = operation.inverter_kw[step];
    const double generator_kw = operation.generator_kw[step];
    const double running = operation.running[step];
    const double rated_kw = running * site.unit_kw(site.generator());
    const double scale_kw = load_kw + source_kw + battery_limit_kw + rated_kw;

    level_kwh +=
        hours * (battery_kw > 0 ? battery_kw * cell.charge_efficiency : battery_kw / cell.discharge_efficiency);
    found.limit(std::abs(battery_kw) - battery_limit_kw, scale_kw, "battery", "runs above power_kw", "kW");
    found.limit(cell.soc_min * full_kwh - level_kwh, full_kwh, "battery", "is below soc_min", "kWh");
    found.limit(level_kwh - full_kwh, full_kwh, "battery", "is more than full", "kWh");
    found.limit(std::abs(inverter_kw) - inverter_limit_kw, scale_kw, "inverter", "runs above power_kw", "kW");
    const double drawn_kw =
        inverter_kw > 0 ? inverter_kw / site.inverter_efficiency : inverter_kw * site.inverter_efficiency;
    found.limit(drawn_kw + battery_kw - source_kw, scale_kw, "the DC bus", "gives more than it has", "kW");
    found.limit(std::max(running - sizing.units[site.generator()], std::abs(running - std::round(running))), 1,
                "generator", "runs units that it does not have", "units");
    found.limit(generator_kw - rated_kw, scale_kw, "generator", "runs above power_kw", "kW");
    found.limit(site.engine.min_load * rated_kw - generator_kw, scale_kw, "generator", "runs below min_load", "kW");
    found.limit(-inverter_kw - generator_kw, scale_kw, "inverter", "takes more than the generator gives", "kW");

    const double weight = course.probability / static_cast<double>(course.horizon.steps);
    means.load_kw += weight * load_kw;
    means.unserved_kw += weight * std::max(0.0, load_kw - inverter_kw - generator_kw);
    means.generator_kw += weight * generator_kw;
    means.running += weight * running;
  }
  if (!cell.soc_initial) found.limit(first_kwh - level_kwh, full_kwh, "battery", "misses its cycle", "kWh");
}

double checked_cost(const OffgridSite& site, const Sizing& sizing, double running_cost_per_year) {
  const double growth = 1 + site.finance.interest_rate;
  const auto years = static_cast<double>(site.finance.project_years);
  const double annuity =
      growth > 1 ? -std::expm1(-years * std::log1p(site.finance.interest_rate)) / site.finance.interest_rate : years;
  double total = annuity * running_cost_per_year;
  for (std::size_t i = 0; i < site.parts.size(); ++i) {
    const UnitCost& cost = site.parts[i].cost;
    double each =
        cost.net_present + cost.capital + annuity * cost.upkeep_per_year - cost.salvage / std::pow(growth, years);
    for (auto left = static_cast<int>(std::ceil((years - 1e-9) / cost.life_years)) - 1; left > 0; --left)
      each += cost.replacement / std::pow(growth, left * cost.life_years);
    total += sizing.units[i] * each;
  }
  return total;
}

}  // namespace

Audit check_site(const OffgridSite& site, const Sizing& sizing, std::span<const SiteOperation> operations) {
  Audit audit;
  MeanPowers means;
  for (std::size_t i = 0; i < operations.size(); ++i) {
    ViolationLog found;
    check_course(site, site.courses[i], sizing, operations[i], means, found);
    found.move_to(audit.breaches, site.courses[i].lead());
  }
  ViolationLog found;
  for (std::size_t i = 0; i < site.appliances.size(); ++i) {
    const Appliance& appliance = site.appliances[i];
    found.limit(std::max(appliance.first_start - sizing.starts[i], sizing.starts[i] - appliance.last_start), 1,
                appliance.name, "leaves its window", "slots");
  }
  const double load_kwh = 8760 * means.load_kw;
  found.limit(8760 * means.unserved_kw - site.max_unserved * load_kwh, load_kwh, "the site", "passes max_unserved",
              "kWh a year");
  found.move_to(audit.breaches);

  const OffgridSite::Engine& engine = site.engine;
  const double litres =
      8760 * (engine.litres_per_kwh * means.generator_kw + engine.idle_litres_per_hour * means.running);
  const double cost =
      checked_cost(site, sizing, engine.fuel_price * litres + 8760 * engine.cost_per_hour * means.running);
  audit.objectives = {cost, 8760 * means.unserved_kw, 1 - (means.generator_kw + means.unserved_kw) / means.load_kw,
                      engine.co2_kg_per_litre * litres};
  audit.magnitudes = {cost, load_kwh, 1, load_kwh};
  return audit;
}

}  // namespace gridfront::detail::problems::offgrid
