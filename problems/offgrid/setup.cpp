#include "gridfront/problems/offgrid/setup.hpp"

#include <fmt/core.h>

#include "gridfront/problems/common/objectives.hpp"
#include "gridfront/problems/offgrid/adequacy.hpp"

namespace gridfront::detail::problems::offgrid {
namespace {

/// The initial charge is free energy, which scaling to a year counts once for every horizon. A horizon shorter than
/// this, about half a year, counts it more than twice and gets a warning.
constexpr Minute short_horizon_days = 180;

std::vector<std::string> site_summary(const OffgridSite& site, const SiteScenario& scenario,
                                      const SeriesReader& reader) {
  std::vector<std::string> lines = reader.summary();
  for (std::size_t i = 0; i < (site.has_generator() ? site.parts.size() : site.generator_index()); ++i) {
    const SitePart& part = site.parts[i];
    lines.push_back(fmt::format("{}: {:g} to {:g} units, each at a net present cost of {:.6g}", part.name,
                                part.units.least, part.units.most, part.net_present_cost()));
    if (i >= scenario.sources.size()) continue;
    const std::vector<double>& power_kw = scenario.sources[i].power_kw;
    lines.back() += fmt::format(
        ", giving {:.0f} kWh a year",
        hours_in_year * std::accumulate(power_kw.begin(), power_kw.end(), 0.0) / static_cast<double>(power_kw.size()));
  }
  for (const Appliance& appliance : site.appliances) {
    lines.push_back(
        fmt::format("{}: {:g} kWh a day, starting {}{}", appliance.name, appliance.kwh_per_day(),
                    start_time_of(appliance.first_start),
                    appliance.last_start > appliance.first_start ? " to " + start_time_of(appliance.last_start) : ""));
  }
  lines.push_back(fmt::format("unserved: at most {:g} % of the load", 100 * site.max_unserved));
  return lines;
}

std::unique_ptr<Problem> make_offgrid(const Config& options, Inputs& inputs) {
  PlanningProblem::Setup setup{site_objectives(), read_objectives(options["objectives"], site_objectives())};
  SeriesReader reader(options, options["load"], inputs);
  OffgridSite site = read_site(options, reader.horizon());
  site.max_unserved = setup.asks_for(site_unserved) ? 1 : 0;
  if (options.has("max_unserved")) site.max_unserved = options["max_unserved"].number;
  if (!site.has_generator() && (setup.asks_for(site_co2) || setup.asks_for(site_renewable_share)))
    inputs.notice(
        options["objectives"].remark("have little to trade, as without a generator all that is served is renewable"));
  const bool is_short = reader.horizon().end() - reader.horizon().start < short_horizon_days * minutes_per_day ||
                        (options.has("scenarios") && options["scenarios"]["period"].text == "day");
  if (is_short && site.battery_spec.soc_initial > site.battery_spec.soc_min)
    inputs.warn(options["battery"]["soc_initial"].remark(
        "is a free charge in each horizon, and so many times a year; leave it out to make the horizon a cycle"));
  setup.summary = site_summary(site, read_site_scenario(options, {}, reader), reader);

  auto problem = plan_over_scenarios(options, reader, std::move(setup),
                                     [&](std::vector<ScenarioSeries>& all_series, PlanningProblem::Setup own_setup) {
                                       OffgridSite own = site;
                                       for (ScenarioSeries& series : all_series) {
                                         own.scenarios.push_back(read_site_scenario(options, series, series.reader));
                                         if (own.yearly_load_kwh(own.scenarios.back()) == 0)
                                           options["load"].fail("is always 0, so there is nothing to size");
                                       }
                                       return std::make_unique<Offgrid>(std::move(own), std::move(own_setup));
                                     });
  require_adequate(*problem, options, inputs);
  return problem;
}

}  // namespace

void register_offgrid(Registry& registry) {
  std::vector<Option> keys = site_keys();
  keys.insert(
      keys.begin(),
      {objectives_option(site_objectives(), "[net_present_cost]"),
       Option::number("max_unserved", "Share of the mean load; by default 0, or 1 if unserved_energy is an objective")
           .between(0, 1)
           .optional()});
  keys.push_back(scenarios_option());
  registry.add_problem(
      Option::section("offgrid", "What to buy for an isolated site, and when to run its appliances", std::move(keys)),
      make_offgrid);
}

}  // namespace gridfront::detail::problems::offgrid
