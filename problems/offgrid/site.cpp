#include "gridfront/problems/offgrid/site.hpp"

#include <fmt/core.h>

#include "gridfront/framework/text.hpp"
#include "gridfront/problems/common/planning.hpp"
#include "gridfront/problems/components/battery.hpp"
#include "gridfront/problems/series/site_time.hpp"

namespace gridfront::detail::problems::offgrid {
namespace {

/// The lifetime of the placeholder for an absent generator. It costs nothing, so any positive value will do.
constexpr double placeholder_life_years = 100;

/// Appends the keys `units` and `cost`, which every part has.
std::vector<Option> with_purchase_keys(std::vector<Option> keys) {
  keys.insert(keys.end(), {units_option(), unit_cost_option()});
  return keys;
}

Option whole_units_option() {
  return Option::flag("whole_units", "Whether only whole units can be bought").or_default("true");
}

Option battery_unit_option() {
  std::vector<Option> keys = battery_option().parts;
  std::erase_if(keys,
                [](const Option& key) { return is_one_of(key.name, "soc_max soc_initial self_discharge_per_hour"); });
  keys.push_back(Option::number("soc_initial", "It starts here and may end anywhere; if left out, it ends as it began")
                     .between(0, 1)
                     .optional());
  keys.push_back(whole_units_option());
  return Option::section("battery", "One unit of the battery", with_purchase_keys(std::move(keys)));
}

Option generator_unit_option() {
  return Option::section(
             "generator", "One fuel generator; as many run as are needed",
             with_purchase_keys(
                 {Option::number("power_kw", "Rated power").above(0),
                  Option::number("min_load", "The least share of that while it runs").between(0, 1).or_default(0),
                  Option::number("litres_per_kwh", "The slope of its fuel curve").at_least(0),
                  Option::number("idle_litres_per_hour", "What it burns on top of that while it runs")
                      .at_least(0)
                      .or_default(0),
                  Option::number("fuel_price", "Per litre").at_least(0),
                  Option::number("cost_per_hour", "Upkeep while it runs").at_least(0).or_default(0),
                  Option::number("co2_kg_per_litre", "By default that of diesel").at_least(0).or_default(2.68),
                  Option::number("reserve", "Share of the battery that it keeps filled; searched if left out")
                      .between(0, 1)
                      .optional()}))
      .optional();
}

SitePart read_part(const Config& keys, std::optional<double> unit_kw, const Finance& finance) {
  const UnitCost cost = read_unit_cost(keys["cost"], finance);
  return {keys.key, read_units(keys["units"], !keys.has("whole_units") || keys["whole_units"].flag()), cost,
          present_cost(cost, finance), unit_kw};
}

OffgridSite::BatterySpec read_battery_spec(const Config& keys) {
  OffgridSite::BatterySpec battery_spec{keys["capacity_kwh"].number, keys["soc_min"].number,
                                        keys["charge_efficiency"].number, keys["discharge_efficiency"].number};
  if (keys.has("soc_initial")) {
    battery_spec.soc_initial = keys["soc_initial"].number;
    if (battery_spec.soc_initial < battery_spec.soc_min)
      keys["soc_initial"].must(fmt::format("be at least soc_min, {}", battery_spec.soc_min));
  }
  return battery_spec;
}

OffgridSite::GeneratorSpec read_generator_spec(const Config& keys) {
  return {keys["min_load"].number,
          keys["litres_per_kwh"].number,
          keys["idle_litres_per_hour"].number,
          keys["fuel_price"].number,
          keys["cost_per_hour"].number,
          keys["co2_kg_per_litre"].number,
          keys.has("reserve") ? Range{keys["reserve"].number, keys["reserve"].number} : Range{0, 1}};
}

}  // namespace

std::vector<double> OffgridSite::appliance_day_kw(std::span<const int> starts) const {
  std::vector<double> day_kw(day_steps());
  for (std::size_t i = 0; i < appliances.size(); ++i) appliances[i].add_run(starts[i], horizon(), day_kw);
  return day_kw;
}

double OffgridSite::yearly_load_kwh(const SiteScenario& scenario) const {
  double mean_kw = std::accumulate(scenario.load_kw.begin(), scenario.load_kw.end(), 0.0) /
                   static_cast<double>(scenario.load_kw.size());
  for (const Appliance& appliance : appliances) mean_kw += appliance.kwh_per_day() / 24;
  return mean_kw * hours_in_year;
}

std::vector<Variable> OffgridSite::variables() const {
  std::vector<Variable> all;
  for (const SitePart& part : std::span(parts).first(has_generator() ? parts.size() : generator_index()))
    all.push_back({part.name + ".units", part.units.least, part.units.most, part.units.is_whole});
  for (const Appliance& appliance : appliances)
    all.push_back({appliance.name + ".start", static_cast<double>(appliance.first_start),
                   static_cast<double>(appliance.last_start), true});
  if (has_generator()) all.push_back({"generator.reserve", generator_spec.reserve.low, generator_spec.reserve.high});
  return all;
}

Sizing OffgridSite::decode(std::span<const double> genes) const {
  const std::span<const double> units = genes.first(has_generator() ? parts.size() : generator_index());
  Sizing sizing{{units.begin(), units.end()}, {}, has_generator() ? genes.back() : 0};
  sizing.units.resize(parts.size());
  for (const double start : genes.subspan(units.size(), appliances.size()))
    sizing.starts.push_back(static_cast<int>(start));
  return sizing;
}

std::vector<double> OffgridSite::encode(const Sizing& sizing) const {
  std::vector<double> genes = sizing.units;
  if (!has_generator()) genes.pop_back();
  genes.insert(genes.end(), sizing.starts.begin(), sizing.starts.end());
  if (has_generator()) genes.push_back(sizing.reserve);
  return genes;
}

std::vector<Option> site_keys() {
  std::vector<Option> keys = {
      series_option("load", "Fixed demand in kW, which sets the horizon"),
      renewables_option(with_purchase_keys({whole_units_option()})), battery_unit_option(),
      Option::section(
          "inverter", "One unit of the inverter, between the load and the renewables and battery",
          with_purchase_keys({Option::number("power_kw", "On the load's side").above(0),
                              Option::number("efficiency", "Either way").above(0).at_most(1), whole_units_option()})),
      generator_unit_option()};
  for (const std::vector<Option>& more : {appliance_keys(), finance_keys(), horizon_options()})
    keys.insert(keys.end(), more.begin(), more.end());
  return keys;
}

OffgridSite read_site(const Config& problem, const Horizon& horizon) {
  OffgridSite site;
  site.finance = read_finance(problem);
  for (const Config& source : problem["renewables"].items) {
    if (is_one_of(source.key, "battery inverter generator fuel"))
      source.fail("needs another name, as the site already has a " + source.key);
    site.parts.push_back(read_part(source, rated_kw_of(source), site.finance));
  }
  for (const char* name : {"battery", "inverter", "generator"}) {
    site.parts.push_back(problem.has(name) ? read_part(problem[name], problem[name]["power_kw"].number, site.finance)
                                           : SitePart{name, {}, {.life_years = placeholder_life_years}, {}, 1});
  }
  site.battery_spec = read_battery_spec(problem["battery"]);
  site.inverter_efficiency = problem["inverter"]["efficiency"].number;
  if (problem.has("generator")) site.generator_spec = read_generator_spec(problem["generator"]);
  site.appliances = read_appliances(problem, horizon);
  return site;
}

SiteScenario read_site_scenario(const Config& problem, const ScenarioInfo& info, SeriesReader& reader) {
  return {info, reader.horizon(), reader.read(problem["load"], Quantity::load),
          read_renewables(problem["renewables"], reader)};
}

}  // namespace gridfront::detail::problems::offgrid
