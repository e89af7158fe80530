#include "gridfront/problems/offgrid/adequacy.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace gridfront::detail::problems::offgrid {
namespace {

Sizing largest_sizing(const OffgridSite& site) {
  Sizing sizing{{}, {}, site.engine.reserve.high};
  for (const SitePart& part : site.parts) sizing.units.push_back(part.units.most);
  for (const Appliance& appliance : site.appliances) sizing.starts.push_back(appliance.first_start);
  return sizing;
}

/// Moves one appliance at a time to where least is unserved.
Sizing with_best_starts(const Offgrid& problem, Sizing sizing) {
  for (std::size_t turn = 0; turn < 2 * sizing.starts.size(); ++turn) {
    const std::size_t moved = turn % sizing.starts.size();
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

std::string limit_in_step(const OffgridSite& site, const Sizing& sizing, const SiteOperation& operation,
                          std::size_t step) {
  const auto most_kw = [&](std::size_t part) { return sizing.units[part] * site.unit_kw(part); };
  const std::string or_generator = site.has_generator() ? " or generator.units" : "";
  if (operation.inverter_kw[step] >= (1 - 1e-9) * most_kw(site.inverter()))
    return fmt::format("the inverter is at its {:g} kW; raise inverter.units{}", most_kw(site.inverter()),
                       or_generator);
  if (std::ranges::max(operation.battery_kw) <= 0 && std::ranges::max(operation.dumped_kw) == 0)
    return fmt::format("the renewables never give more than the load; raise their units{}", or_generator);
  if (site.cell.usable_kwh() == 0)
    return "the battery has no usable energy; raise its capacity_kwh or lower its soc_min";
  if (-operation.battery_kw[step] >= (1 - 1e-9) * most_kw(site.battery()))
    return fmt::format("the battery is at its {:g} kW; raise battery.units{}", most_kw(site.battery()), or_generator);
  const double full_kwh = sizing.units[site.battery()] * site.cell.capacity_kwh;
  if (std::ranges::max(operation.level_kwh) >= (1 - 1e-9) * full_kwh)
    return fmt::format("the battery of {:g} kWh has run from full to empty; raise battery.units{}", full_kwh,
                       or_generator);
  return fmt::format("the battery is empty, and is never filled; raise the units of the renewables{}", or_generator);
}

std::string shortage_words(const Offgrid& problem, const Sizing& sizing, double unserved_share, double allowed) {
  const OffgridSite& site = problem.site();
  std::string words = fmt::format(
      "with the most units of everything, {:.3g} % of the load is unserved, and max_unserved allows {:.3g} %",
      100 * unserved_share, 100 * allowed);
  for (const SiteCourse& course : site.courses) {
    const SiteOperation operation = operate_site(site, course, sizing);
    for (std::size_t step = 0; step < course.horizon.steps; ++step) {
      if (operation.unserved_kw[step] <= 1e-11 * operation.load_kw[step]) continue;
      return fmt::format("{}. {:.4g} kW are first missing in {}{}, where {}", words, operation.unserved_kw[step],
                         course.name.empty() ? "" : "scenario " + course.name + ", ", course.horizon.name_of(step),
                         limit_in_step(site, sizing, operation, step));
    }
  }
  return words;
}

}  // namespace

void require_adequate(const Offgrid& problem, const Config& keys, Inputs& inputs) {
  const OffgridSite& site = problem.site();
  const auto unserved_share = [&](const Offgrid& tried, const Sizing& sizing) {
    return tried.score({&sizing, 1}).front().scores[site_unserved] / problem.load_kwh();
  };
  Sizing sizing = largest_sizing(site);
  const double allowed = site.max_unserved + 1e-11;
  if (unserved_share(problem, sizing) <= allowed) return;
  sizing = with_best_starts(problem, sizing);
  const double share = unserved_share(problem, sizing);
  if (share <= allowed) return;
  const std::string words = shortage_words(problem, sizing, share, site.max_unserved);

  // With one appliance to move, every start has been tried. With more, it is certain if any of them alone is too much.
  std::vector<std::size_t> movable;
  for (std::size_t i = 0; i < site.appliances.size(); ++i) {
    if (site.appliances[i].first_start < site.appliances[i].last_start) movable.push_back(i);
  }
  // A generator that does not keep the battery full may do better with fewer units, whose minimum load charges it.
  const bool most_is_best = !site.has_generator() || site.engine.min_load == 0 || site.engine.reserve.high == 1;
  for (std::size_t kept = 0; most_is_best && kept < std::max<std::size_t>(1, movable.size()); ++kept) {
    OffgridSite lighter = site;
    for (std::size_t i = 0; i < movable.size(); ++i) lighter.appliances[movable[i]].power_kw *= i == kept ? 1 : 0;
    lighter.max_unserved = 0;
    const Offgrid trial(std::move(lighter), problem.setup());
    if (unserved_share(trial, with_best_starts(trial, sizing)) > allowed) keys.fail("is undersized: " + words);
  }
  inputs.warn(keys.remark("may be undersized: at the best starts found, and " + words));
}

}  // namespace gridfront::detail::problems::offgrid
