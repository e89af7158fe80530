#include "gridfront/problems/expansion/checker.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "gridfront/problems/common/violation_log.hpp"

namespace gridfront::detail::problems::expansion {
namespace {

/// Sends power from bus to bus along the one path between them, as far as its lines still carry it.
class Island {
 public:
  Island(const Network& network, std::vector<double> supply_kw)
      : buses_(network.buses), supply_kw_(std::move(supply_kw)), outward_kw_(buses_.size()) {}

  /// Returns what cannot be served. Power may be rerouted, since a flow one way frees a line for the other.
  double serve(std::size_t bus, double demand_kw) {
    for (std::size_t source = 0; source < buses_.size() && demand_kw > 0; ++source) {
      double kw = std::min(demand_kw, supply_kw_[source]);
      along_path(source, bus, [&](std::size_t line, double way) {
        kw = std::min(kw, buses_[line].limit_kw - way * outward_kw_[line]);
      });
      along_path(source, bus, [&](std::size_t line, double way) { outward_kw_[line] += way * kw; });
      supply_kw_[source] -= kw;
      demand_kw -= kw;
    }
    return demand_kw;
  }

 private:
  template <class Visit>
  void along_path(std::size_t from, std::size_t to, const Visit& visit) const {
    while (from != to) {
      std::size_t& farther = from > to ? from : to;
      visit(farther, from > to ? -1.0 : 1.0);
      farther = buses_[farther].parent;
    }
  }

  const std::vector<Network::Bus>& buses_;
  std::vector<double> supply_kw_;
  std::vector<double> outward_kw_;  ///< On the line into each bus.
};

class CourseCheck {
 public:
  CourseCheck(const Microgrid& microgrid, const GridCourse& course, const Portfolio& portfolio,
              const GridOperation& operation)
      : cycles(portfolio.batteries.size()),
        microgrid_(microgrid),
        course_(course),
        portfolio_(portfolio),
        operation_(operation),
        was_discharging_(cycles.size()) {
    for (const Installation& battery : portfolio.batteries) levels_kwh_.push_back(first_kwh(battery));
    for (std::size_t step = 0; step < course.horizon.steps; ++step) check(step);
    for (std::size_t i = 0; i < levels_kwh_.size(); ++i)
      limit(first_kwh(portfolio.batteries[i]) - levels_kwh_[i], microgrid.name_of(portfolio.batteries[i].place),
            "misses its cycle", "kWh");
  }

  ViolationLog found;
  std::vector<double> cycles;
  double running_cost = 0;
  double not_served_kwh = 0;

 private:
  static double first_kwh(const Installation& battery) {
    return battery.energy_kwh * (1 - battery.depth.share * (1 - battery.first_level));
  }

  void limit(double excess, std::string_view who, std::string_view rule, std::string_view unit = "kW") {
    found.limit(excess, course_.ample_kw, who, rule, unit);
  }

  void check(std::size_t step) {
    found.enter(course_.horizon, step);
    const std::vector<Network::Bus>& buses = microgrid_.network.buses;
    fed_kw_.assign(buses.size(), 0);
    ready_kw_.assign(buses.size(), 0);
    for (std::size_t i = 0; i < portfolio_.batteries.size(); ++i) check_battery(i, step);
    for (std::size_t i = 0; i < microgrid_.generators.size(); ++i)
      check_generator(microgrid_.generators[i], operation_.generator_kw[i], step);
    for (std::size_t i = 0; i < course_.sources.size(); ++i) {
      const GridCourse::Source& source = course_.sources[i];
      const double used_kw = operation_.source_kw[i][step];
      limit(std::max(-used_kw, used_kw - source.power_kw[step]), source.name, "gives what it does not have");
      fed_kw_[source.bus] += used_kw;
      ready_kw_[source.bus] += source.power_kw[step];
    }
    for (std::size_t i = 0; i < course_.loads.size(); ++i) {
      const GridCourse::Load& load = course_.loads[i];
      const double shed_kw = operation_.shed_kw[i][step];
      limit(std::max(-shed_kw, shed_kw - (1 - load.critical) * load.power_kw[step]), load.name, "loses critical load");
      fed_kw_[load.bus] -= load.power_kw[step] - shed_kw;
      not_served_kwh += shed_kw;
    }
    for (std::size_t bus = buses.size() - 1; bus > 0; --bus) {
      limit(std::abs(fed_kw_[bus]) - buses[bus].limit_kw, buses[bus].line, "carries more than limit_kw");
      fed_kw_[buses[bus].parent] += fed_kw_[bus];
    }
    const Grid& grid = course_.grid;
    const double imported_kw = -fed_kw_[0];
    limit(imported_kw - grid.import_limit_kw, "grid", "passes import_limit_kw");
    limit(-imported_kw - (grid.export_price[step] < 0 ? 0 : grid.export_limit_kw), "grid", "passes its export limit");
    running_cost += imported_kw * (imported_kw > 0 ? grid.import_price : grid.export_price)[step];
    if (microgrid_.outage_chance > 0) check_outage(step);
  }

  void check_battery(std::size_t index, std::size_t step) {
    const Installation& battery = portfolio_.batteries[index];
    const double kw = operation_.battery_kw[index][step];
    if (battery.power_kw == 0 && kw == 0) return;
    const std::string name = microgrid_.name_of(battery.place);
    const double efficiency = microgrid_.technologies[battery.place.technology].efficiency;
    const double floor_kwh = (1 - battery.depth.share) * battery.energy_kwh;
    double& level_kwh = levels_kwh_[index];
    ready_kw_[battery.place.bus] += std::clamp((level_kwh - floor_kwh) * efficiency, 0.0, battery.power_kw);
    fed_kw_[battery.place.bus] -= kw;
    level_kwh += kw > 0 ? kw : kw / efficiency;
    limit(std::abs(kw) - battery.power_kw, name, "runs above its power");
    limit(floor_kwh - level_kwh, name, "passes its depth of discharge", "kWh");
    limit(level_kwh - battery.energy_kwh, name, "is more than full", "kWh");
    if (kw < 0 && !was_discharging_[index]) ++cycles[index];
    if (kw != 0) was_discharging_[index] = kw < 0;
  }

  void check_generator(const Generator& generator, const std::vector<double>& output_kw, std::size_t step) {
    const double kw = output_kw[step];
    limit(kw - generator.max_kw, generator.name, "runs above max_kw");
    limit(kw == 0 ? 0 : generator.min_kw - kw, generator.name, "runs below min_kw");
    fed_kw_[generator.bus] += kw;
    ready_kw_[generator.bus] += std::min(generator.max_kw, kw + generator.ramp_kw);
    running_cost += generator.cost_per_kwh * kw;
    if (step == 0) return;
    const bool ran = output_kw[step - 1] > 0;
    const bool switches = generator.min_kw > 0 && ran != (kw > 0);
    limit(std::abs(kw - output_kw[step - 1]) - std::max(generator.ramp_kw, switches ? generator.min_kw : 0),
          generator.name, "passes ramp_kw");
    if (!switches) return;
    std::size_t since = step - 1;
    while (since > 0 && (output_kw[since - 1] > 0) == ran) --since;
    const auto least = static_cast<double>(ran ? generator.min_up_hours : generator.min_down_hours);
    if (since > 0)
      found.limit(least - static_cast<double>(step - since), 1, generator.name,
                  ran ? "falls short of min_up_hours" : "falls short of min_down_hours", "hours");
  }

  void check_outage(std::size_t step) {
    Island island(microgrid_.network, ready_kw_);
    for (const GridCourse::Load& load : course_.loads) {
      const double lost_kw = island.serve(load.bus, load.critical * load.power_kw[step]);
      limit(lost_kw, load.name, "loses critical load in an outage");
      not_served_kwh += microgrid_.outage_chance * lost_kw;
    }
    for (const GridCourse::Load& load : course_.loads)
      not_served_kwh += microgrid_.outage_chance * island.serve(load.bus, (1 - load.critical) * load.power_kw[step]);
  }

  const Microgrid& microgrid_;
  const GridCourse& course_;
  const Portfolio& portfolio_;
  const GridOperation& operation_;
  std::vector<double> levels_kwh_;
  std::vector<bool> was_discharging_;
  std::vector<double> fed_kw_;    ///< At each bus in this step.
  std::vector<double> ready_kw_;  ///< What each could feed in an outage.
};

/// Returns the investment for a year.
double check_investment(const Microgrid& microgrid, const Portfolio& portfolio, const std::vector<double>& cycles,
                        ViolationLog& found) {
  const double rate = microgrid.finance.interest_rate;
  const auto years = static_cast<double>(microgrid.finance.project_years);
  const double recovery_factor = rate > 0 ? -rate / std::expm1(-years * std::log1p(rate)) : 1 / years;
  double capital = 0;
  double upkeep = 0;
  std::set<std::string> built;
  for (std::size_t i = 0; i < cycles.size(); ++i) {
    const Installation& battery = portfolio.batteries[i];
    const Technology& technology = microgrid.technologies[battery.place.technology];
    const std::string name = microgrid.name_of(battery.place);
    if (battery.power_kw > 0 && !built.insert(name).second)
      found.limit(battery.power_kw, 0, name, "is built twice,", "kW");
    found.limit(battery.power_kw - microgrid.max_power_kw, microgrid.max_power_kw, name, "passes max_power_kw", "kW");
    found.limit(std::max(microgrid.hours.low * battery.power_kw - battery.energy_kwh,
                         battery.energy_kwh - microgrid.hours.high * battery.power_kw),
                battery.energy_kwh, name, "leaves min_hours to max_hours", "kWh");
    if (microgrid.keeps_cycle_life)
      found.limit(cycles[i] - battery.depth.cycle_life / years, cycles[i], name, "passes its cycle budget",
                  "cycles a year");
    capital += technology.cost_per_kw * battery.power_kw + technology.cost_per_kwh * battery.energy_kwh;
    upkeep += technology.upkeep_per_kw_year * battery.power_kw;
  }
  found.limit(capital - microgrid.budget, capital, "the capital", "passes the budget", "in currency");
  return recovery_factor * capital + upkeep;
}

}  // namespace

Audit check_portfolio(const Microgrid& microgrid, const Portfolio& portfolio,
                      std::span<const GridOperation> operations) {
  Audit audit{{0, 0}, {0, 0}, {}};
  std::vector<double> cycles(portfolio.batteries.size());
  for (std::size_t i = 0; i < operations.size(); ++i) {
    const GridCourse& course = microgrid.courses[i];
    CourseCheck check(microgrid, course, portfolio, operations[i]);
    check.found.move_to(audit.breaches, course.lead());
    const double times_a_year = 8760 / static_cast<double>(course.horizon.steps);
    audit.objectives[0] +=
        course.probability * times_a_year * (check.running_cost + microgrid.value_of_lost_load * check.not_served_kwh);
    audit.objectives[1] += course.probability * times_a_year * check.not_served_kwh;
    audit.magnitudes[1] += course.probability * course.ample_kw;
    for (std::size_t slot = 0; slot < cycles.size(); ++slot) {
      const double yearly = times_a_year * check.cycles[slot];
      cycles[slot] = course.repeats != 1 ? cycles[slot] + course.probability * yearly : std::max(cycles[slot], yearly);
    }
  }
  ViolationLog found;
  audit.objectives[0] += check_investment(microgrid, portfolio, cycles, found);
  audit.magnitudes[0] = audit.magnitudes[1] * (1 + microgrid.value_of_lost_load);
  found.move_to(audit.breaches);
  return audit;
}

}  // namespace gridfront::detail::problems::expansion
