#include "gridfront/problems/expansion/setup.hpp"

#include <numeric>

#include <fmt/core.h>

#include "gridfront/framework/solution.hpp"
#include "gridfront/problems/common/objectives.hpp"
#include "gridfront/problems/expansion/expansion.hpp"

namespace gridfront::detail::problems::expansion {
namespace {

/// The most that the batteries at each bus, and all of them together, could give for an hour.
std::pair<double, double> most_battery_kw(const Microgrid& microgrid) {
  if (microgrid.places().empty()) return {0, 0};
  double each_bus_kw = 0;
  double least_cost_per_kw = infinity;
  for (const Technology& technology : microgrid.technologies) {
    const double kw_per_kwh = technology.depths.back().share * technology.efficiency;
    const double hours = std::clamp(1 / kw_per_kwh, microgrid.hours.low, microgrid.hours.high);
    const double share = std::min(1.0, hours * kw_per_kwh);
    each_bus_kw += share * microgrid.max_power_kw;
    least_cost_per_kw = std::min(least_cost_per_kw, technology.capital(1.0, hours) / share);
  }
  return {each_bus_kw, microgrid.budget / least_cost_per_kw};
}

/// Throws InputError if an outage in that hour must shed critical load, even with every battery built and full.
void require_critical_load(const Microgrid& microgrid, const GridCourse& course, std::size_t step,
                           const Config& options) {
  const std::vector<Network::Bus>& buses = microgrid.network.buses;
  const auto [each_bus_kw, affordable_kw] = most_battery_kw(microgrid);
  std::vector<double> spare_kw(buses.size());
  for (const GridCourse::Load& load : course.loads) spare_kw[load.bus] -= load.critical * load.power_kw[step];
  for (const GridCourse::Source& source : course.sources) spare_kw[source.bus] += source.power_kw[step];
  for (const Generator& generator : microgrid.generators) spare_kw[generator.bus] += generator.max_kw;
  if (microgrid.outage_chance == 0) spare_kw[0] += course.import_kw();
  const auto refuse = [&](const Config& limit, double short_kw, std::string_view why) {
    if (short_kw <= 1e-9 * course.ample_kw) return;
    limit.fail(fmt::format("{}: {:.5g} kW of critical load must be shed{} in {}{}", why, short_kw,
                           microgrid.outage_chance > 0 ? " in an outage" : "", course.lead(),
                           course.horizon.name_of(step)));
  };
  const double lacking_kw = -std::accumulate(spare_kw.begin(), spare_kw.end(), 0.0);
  for (const std::size_t bus : microgrid.battery_buses) spare_kw[bus] += each_bus_kw;
  for (std::size_t bus = buses.size(); --bus > 0;) {
    refuse(options["lines"][buses[bus].line]["limit_kw"], -spare_kw[bus] - buses[bus].limit_kw,
           "is too low, even with every battery beyond that line");
    spare_kw[buses[bus].parent] += std::min(spare_kw[bus], buses[bus].limit_kw);
  }
  const Config& batteries = options["batteries"];
  if (batteries.has("budget") && (microgrid.budget == 0 || affordable_kw > 0))
    refuse(batteries["budget"], lacking_kw - affordable_kw, "is too low, even if all of it buys power");
  if (microgrid.technologies.empty())
    refuse(options, -spare_kw[0], "has no technologies, and its generators and lines are not enough");
  refuse(batteries["max_power_kw"], -spare_kw[0],
         "is too low for what the generators and the lines leave, even with every battery built");
}

std::vector<std::string> microgrid_summary(const Microgrid& microgrid, const SeriesReader& reader, std::size_t slots) {
  std::vector<std::string> lines = reader.summary();
  lines.push_back(fmt::format("network: {} buses; {} batteries may be built, and the search tries {} at a time",
                              microgrid.network.buses.size(), microgrid.places().size(),
                              std::min(slots, microgrid.places().size())));
  for (const Technology& technology : microgrid.technologies) {
    const Technology::Depth& deepest = technology.depths.back();
    lines.push_back(fmt::format("{}: {:.4g} a year for 1 kW and 1 kWh", technology.name,
                                technology.yearly_cost(1.0, 1.0, microgrid.finance.annuity_factor())));
    if (microgrid.keeps_cycle_life)
      lines.back() +=
          fmt::format("; {:.4g} cycles a year at a depth of {:g}", microgrid.cycle_budget(deepest), deepest.share);
  }
  return lines;
}

std::unique_ptr<Problem> make_expansion(const Config& options, Inputs& inputs) {
  const Microgrid microgrid = read_microgrid(options, inputs);
  const Config& first_load = options["loads"].items.front()["power"];
  SeriesReader reader(options, first_load, inputs);
  if (reader.horizon().step_minutes != minutes_per_hour)
    (options.has("step_minutes") ? options["step_minutes"] : first_load)
        .fail(fmt::format("gives steps of {} minutes, but outages last an hour; set {}.step_minutes to 60",
                          reader.horizon().step_minutes, options.path));
  if (options["grid"].has("co2"))
    options["grid"]["co2"].fail("has no effect, as expansion has no CO2 objective; leave it out");
  double dearest = std::ranges::max(read_grid_course(options, microgrid, {}, reader).grid.import_price);
  for (const Generator& generator : microgrid.generators) dearest = std::max(dearest, generator.cost_per_kwh);
  if (microgrid.value_of_lost_load < dearest)
    inputs.warn(options["value_of_lost_load"].remark(fmt::format(
        "is below the {:g} that a kWh can cost; the search serves such load all the same, and the bound does not",
        dearest)));
  const std::size_t slots = options["slots"].count();
  const PlanningProblem::Setup setup{expansion_objectives(),
                                     read_objectives(options["objectives"], expansion_objectives()),
                                     microgrid_summary(microgrid, reader, slots)};
  auto problem = plan_over_scenarios(
      options, reader, setup, [&](std::vector<ScenarioSeries>& scenarios, PlanningProblem::Setup own_frame) {
        auto own = std::make_shared<Microgrid>(microgrid);
        for (ScenarioSeries& scenario : scenarios)
          own->courses.push_back(read_grid_course(options, microgrid, scenario, scenario.reader));
        return std::make_unique<Expansion>(std::move(own), slots, std::move(own_frame));
      });
  for (const GridCourse& course : problem->microgrid().courses) {
    for (std::size_t step = 0; step < course.horizon.steps; ++step)
      require_critical_load(microgrid, course, step, options);
  }
  return problem;
}

}  // namespace

void register_expansion(Registry& registry) {
  std::vector<Option> keys = microgrid_keys();
  keys.insert(
      keys.begin(),
      {objectives_option(expansion_objectives(), "[annual_cost]"),
       Option::integer("slots", "How many batteries a candidate of the search may have").between(1, 50).or_default(3)});
  keys.push_back(scenarios_option());
  registry.add_problem(
      Option::section("expansion", "Which batteries to add to a radial network, and how deep to cycle them",
                      std::move(keys)),
      make_expansion);
}

}  // namespace gridfront::detail::problems::expansion
