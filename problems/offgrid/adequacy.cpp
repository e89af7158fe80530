#include "gridfront/problems/offgrid/adequacy.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace gridfront::detail::problems::offgrid {
namespace {

/// How many times the search for start times visits each appliance. The second sweep lets the first appliances react to
/// the moves of the later ones; each further sweep would slow down loading.
constexpr std::size_t start_search_sweeps = 2;
/// A power or level within this share of its limit counts as at the limit, which allows for rounding error.
constexpr double at_limit_tolerance = 1e-9;

Sizing largest_sizing(const OffgridSite& site) {
  Sizing sizing{{}, {}, site.generator_spec.reserve.high};
  for (const SitePart& part : site.parts) sizing.units.push_back(part.units.most);
  for (const Appliance& appliance : site.appliances) sizing.starts.push_back(appliance.first_start);
  return sizing;
}

/// Coordinate descent on the start times: moves one appliance at a time to the start with the smallest violation.
Sizing with_best_starts(const Offgrid& problem, Sizing sizing) {
  for (std::size_t visit = 0; visit < start_search_sweeps * sizing.starts.size(); ++visit) {
    const std::size_t moved = visit % sizing.starts.size();
    const Appliance& appliance = problem.site().appliances[moved];
    std::vector<Sizing> trials;
    for (sizing.starts[moved] = appliance.first_start; sizing.starts[moved] <= appliance.last_start;
         ++sizing.starts[moved])
      trials.push_back(sizing);
    const std::vector<PlanningProblem::Evaluation> evaluations = problem.score(trials);
    const auto best = std::ranges::min_element(evaluations, {}, &PlanningProblem::Evaluation::violation);
    sizing = trials[static_cast<std::size_t>(best - evaluations.begin())];
    if (best->violation == 0) break;
  }
  return sizing;
}

/// Says which limit causes the shortfall in `step`, and which key to raise.
std::string binding_limit_message(const OffgridSite& site, const Sizing& sizing, const SiteOperation& operation,
                                  std::size_t step) {
  const auto rating_kw = [&](std::size_t part) { return sizing.units[part] * site.unit_kw(part); };
  const std::string or_generator = site.has_generator() ? " or generator.units" : "";
  if (operation.inverter_kw[step] >= (1 - at_limit_tolerance) * rating_kw(site.inverter_index()))
    return fmt::format("the inverter is at its {:g} kW; raise inverter.units{}", rating_kw(site.inverter_index()),
                       or_generator);
  if (std::ranges::max(operation.battery_kw) <= 0 && std::ranges::max(operation.dumped_kw) == 0)
    return fmt::format("the renewables never give more than the load; raise their units{}", or_generator);
  if (site.battery_spec.usable_kwh() == 0)
    return "the battery has no usable energy; raise its capacity_kwh or lower its soc_min";
  if (-operation.battery_kw[step] >= (1 - at_limit_tolerance) * rating_kw(site.battery_index()))
    return fmt::format("the battery is at its {:g} kW; raise battery.units{}", rating_kw(site.battery_index()),
                       or_generator);
  const double full_kwh = sizing.units[site.battery_index()] * site.battery_spec.capacity_kwh;
  if (std::ranges::max(operation.level_kwh) >= (1 - at_limit_tolerance) * full_kwh)
    return fmt::format("the battery of {:g} kWh has run from full to empty; raise battery.units{}", full_kwh,
                       or_generator);
  return fmt::format("the battery is empty, and is never filled; raise the units of the renewables{}", or_generator);
}

std::string shortage_message(const Offgrid& problem, const Sizing& sizing, double unserved_share, double allowed) {
  const OffgridSite& site = problem.site();
  std::string message = fmt::format(
      "with the most units of everything, {:.3g} % of the load is unserved, and max_unserved allows {:.3g} %",
      100 * unserved_share, 100 * allowed);
  for (const SiteScenario& scenario : site.scenarios) {
    const SiteOperation operation = operate_site(site, scenario, sizing);
    for (std::size_t step = 0; step < scenario.horizon.steps; ++step) {
      if (operation.unserved_kw[step] <= unserved_share_tolerance * operation.load_kw[step]) continue;
      return fmt::format("{}. {:.4g} kW are first missing in {}{}, where {}", message, operation.unserved_kw[step],
                         scenario.name.empty() ? "" : "scenario " + scenario.name + ", ",
                         scenario.horizon.name_of(step), binding_limit_message(site, sizing, operation, step));
    }
  }
  return message;
}

}  // namespace

void require_adequate(const Offgrid& problem, const Config& keys, Inputs& inputs) {
  const OffgridSite& site = problem.site();
  const auto unserved_share = [&](const Offgrid& tried, const Sizing& sizing) {
    return tried.score({&sizing, 1}).front().scores[site_unserved] / problem.load_kwh();
  };
  Sizing sizing = largest_sizing(site);
  const double allowed = site.max_unserved + unserved_share_tolerance;
  if (unserved_share(problem, sizing) <= allowed) return;
  sizing = with_best_starts(problem, sizing);
  const double share = unserved_share(problem, sizing);
  if (share <= allowed) return;
  const std::string message = shortage_message(problem, sizing, share, site.max_unserved);

  // With one movable appliance, every start has been tried. With several, the site is certainly undersized if it fails
  // with only one of them switched on, at every start of that one.
  std::vector<std::size_t> movable;
  for (std::size_t i = 0; i < site.appliances.size(); ++i) {
    if (site.appliances[i].first_start < site.appliances[i].last_start) movable.push_back(i);
  }
  // That proof needs the largest design to be the most reliable. It may not be if the generators have a minimum load
  // and do not keep the battery full, because the surplus from that minimum load charges the battery.
  const bool largest_is_best =
      !site.has_generator() || site.generator_spec.min_load == 0 || site.generator_spec.reserve.high == 1;
  for (std::size_t kept = 0; largest_is_best && kept < std::max<std::size_t>(1, movable.size()); ++kept) {
    OffgridSite reduced = site;
    for (std::size_t i = 0; i < movable.size(); ++i) reduced.appliances[movable[i]].power_kw *= i == kept ? 1 : 0;
    reduced.max_unserved = 0;
    const Offgrid trial(std::move(reduced), problem.setup());
    if (unserved_share(trial, with_best_starts(trial, sizing)) > allowed) keys.fail("is undersized: " + message);
  }
  inputs.warn(keys.remark("may be undersized: at the best starts found, and " + message));
}

}  // namespace gridfront::detail::problems::offgrid
