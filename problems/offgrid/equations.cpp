#include "gridfront/problems/offgrid/equations.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "gridfront/problems/components/sized_equations.hpp"
#include "gridfront/problems/offgrid/rounding.hpp"

namespace gridfront::detail::problems::offgrid {
namespace {

/// With more steps than this in all scenarios together, branch and bound would take hours, so the integer variables are
/// relaxed and rounded afterwards. Each day then also gets its own appliance starts, because shared starts would couple
/// all days and make the solver far slower.
constexpr std::size_t max_steps_for_integer_model = 3000;

/// Adds the site's variables and constraints to a linear model: the sizes first, and then one scenario at a time.
class SiteEquations {
 public:
  SiteEquations(const OffgridSite& site, LinearModel& model)
      : site_(site),
        model_(model),
        is_integer_(site.scenarios.size() * site.horizon().steps <= max_steps_for_integer_model),
        appliances_kw_(site.day_steps()) {
    for (const SitePart& part : site.parts) {
      const Var units = variable(part.name + "_units", part.units.least, part.units.most, part.units.is_whole);
      model.name_upper_limit(units, part.name + " passes its most units", "units");
      units_.emplace_back(units);
    }
    for (const Appliance& appliance : site.appliances) {
      starts_.emplace_back(appliance.last_start - appliance.first_start + 1);
      max_appliances_kw_ += appliance.power_kw;
    }
    if (is_integer_) add_starts();
  }

  [[nodiscard]] SiteTotals<Expression> add_scenario(const SiteScenario& scenario) {
    const OffgridSite::BatterySpec& battery_spec = site_.battery_spec;
    const double hours = scenario.horizon.step_hours();
    const Expression& battery_units = units_[site_.battery_index()];
    const Expression usable_kwh = battery_spec.usable_kwh() * battery_units;
    model_.begin_stage();
    Expression first_level =
        (battery_spec.soc_initial.value_or(0) - battery_spec.soc_min) * battery_spec.capacity_kwh * battery_units;
    if (!battery_spec.soc_initial)
      first_level = model_.variable("battery_first_level", 0, model_.range_of(usable_kwh).upper);
    SizedStoreEquations battery(model_,
                                {"battery", rating_kw(site_.battery_index()), usable_kwh,
                                 hours * battery_spec.charge_efficiency, hours / battery_spec.discharge_efficiency},
                                first_level);
    SiteTotals<Expression> totals;
    for (std::size_t step = 0; step < scenario.horizon.steps; ++step) {
      if (step > 0) model_.begin_stage();
      if (!is_integer_ && step % site_.day_steps() == 0) add_starts();
      // Surplus is dumped at no cost, so charging and discharging at once gains nothing.
      Expression dc_kw = -battery.add_step(model_).power_kw();
      for (std::size_t i = 0; i < scenario.sources.size(); ++i)
        dc_kw.add(scenario.sources[i].power_kw[step], units_[i]);
      totals.add(hours, add_supply(scenario.load_kw[step] + appliances_kw_[step % appliances_kw_.size()], dc_kw));
    }
    if (!battery_spec.soc_initial) battery.close(model_);
    return totals;
  }

  [[nodiscard]] const std::vector<Expression>& units() const { return units_; }
  [[nodiscard]] const std::vector<std::vector<Expression>>& starts() const { return starts_; }

 private:
  Var variable(const std::string& name, double lower, double upper, bool is_whole) {
    return is_whole && is_integer_ ? model_.integer(name, lower, upper) : model_.variable(name, lower, upper);
  }

  [[nodiscard]] Expression rating_kw(std::size_t part) const { return site_.unit_kw(part) * units_[part]; }

  void add_starts() {
    if (site_.appliances.empty()) return;
    std::ranges::fill(appliances_kw_, 0);
    for (std::size_t i = 0; i < starts_.size(); ++i) add_starts(site_.appliances[i], starts_[i]);
    // One variable holds the appliances' total in each step of the day. Without it, every start variable would appear
    // in several rows of every day.
    for (std::size_t step = 0; step < appliances_kw_.size(); ++step) {
      const std::string name = fmt::format("appliances_{}_kw", step + 1);
      const Var sum = model_.variable(name, 0, max_appliances_kw_);
      model_.require(name, sum == appliances_kw_[step]);
      appliances_kw_[step] = sum;
    }
  }

  /// Adds a 0-1 variable for each slot in which the appliance may start, and requires exactly one start.
  void add_starts(const Appliance& appliance, std::vector<Expression>& counts) {
    Expression once;
    for (int slot = appliance.first_start; slot <= appliance.last_start; ++slot) {
      const Var starts = variable(fmt::format("{}_starts_{}", appliance.name, slot), 0, 1, true);
      once += starts;
      counts[static_cast<std::size_t>(slot - appliance.first_start)] += starts;
      std::vector<double> day_kw(appliances_kw_.size());
      appliance.add_run(slot, site_.horizon(), day_kw);
      for (std::size_t step = 0; step < day_kw.size(); ++step) {
        if (day_kw[step] > 0) appliances_kw_[step].add(day_kw[step], starts);
      }
    }
    model_.require(appliance.name + "_runs_once", once == 1);
  }

  /// Adds one step's generators, inverter and power balances. `dc_kw` is the net supply on the DC bus. The result holds
  /// powers, which the caller multiplies by the step's length to get energies.
  SiteTotals<Expression> add_supply(const Expression& load_kw, const Expression& dc_kw) {
    SiteTotals<Expression> powers;
    const double max_load_kw = model_.range_of(load_kw).upper;
    if (site_.max_unserved > 0) powers.unserved_kwh = model_.variable("unserved_kw", 0, max_load_kw);
    Expression dc_to_ac_kw = load_kw - powers.unserved_kwh;
    Expression ac_to_dc_kw;
    if (site_.has_generator()) {
      const double unit_kw = site_.unit_kw(site_.generator_index());
      const double max_units = site_.parts[site_.generator_index()].units.most;
      powers.generated_kwh = model_.variable("generator_kw", 0, max_units * unit_kw);
      // The number of running units is relaxed to output / rating, which is a lower bound on the true number.
      powers.running_hours = powers.generated_kwh / unit_kw;
      model_.require("generator_power", powers.generated_kwh <= rating_kw(site_.generator_index()));
      ac_to_dc_kw = model_.variable("inverter_back_kw", 0, max_units * unit_kw);
      const Expression served_kw = std::exchange(dc_to_ac_kw, model_.variable("inverter_out_kw", 0, max_load_kw));
      model_.require("load", dc_to_ac_kw - ac_to_dc_kw + powers.generated_kwh == served_kw);
    } else if (site_.max_unserved > 0 && !load_kw.terms.empty()) {
      model_.require("load", dc_to_ac_kw >= 0);
    }
    model_.require("inverter_power", dc_to_ac_kw + ac_to_dc_kw <= rating_kw(site_.inverter_index()));
    model_.require("dc_bus",
                   dc_kw + site_.inverter_efficiency * ac_to_dc_kw >= dc_to_ac_kw / site_.inverter_efficiency);

    return powers;
  }

  const OffgridSite& site_;
  LinearModel& model_;
  bool is_integer_;
  std::vector<Expression> units_;
  /// For each appliance and each slot of its window, the sum of the start variables of that slot.
  std::vector<std::vector<Expression>> starts_;
  std::vector<Expression> appliances_kw_;
  double max_appliances_kw_ = 0;
};

}  // namespace

ExactModel site_equations(const Offgrid& problem) {
  const OffgridSite& site = problem.site();
  ExactModel model;
  model.equations.keep_whole();
  SiteEquations equations(site, model.equations);
  SiteTotals<Expression> year;
  for (const SiteScenario& scenario : site.scenarios)
    year.add(yearly_weight(scenario, scenario.horizon), equations.add_scenario(scenario));
  if (site.max_unserved > 0 && site.max_unserved < 1)
    model.equations.require("max_unserved", year.unserved_kwh / problem.load_kwh() <= site.max_unserved);

  const std::vector<Expression> scores =
      site_scores(site, equations.units(), year, problem.load_kwh(), site.finance.annuity_factor());
  for (const Expression& score : problem.setup().pick<Expression>(scores)) model.objectives.push_back({score});
  model.realise = [&problem, units = equations.units(), starts = equations.starts()](std::span<const double> values) {
    Sizing relaxed;
    for (const Expression& part : units) relaxed.units.push_back(part.at(values));
    for (const Appliance& appliance : problem.site().appliances) {
      const std::vector<Expression>& slots = starts[relaxed.starts.size()];
      const auto most_frequent =
          std::ranges::max_element(slots, {}, [&](const Expression& count) { return count.at(values); });
      relaxed.starts.push_back(appliance.first_start + static_cast<int>(most_frequent - slots.begin()));
    }
    return problem.site().encode(round_sizing(problem, relaxed));
  };
  return model;
}

}  // namespace gridfront::detail::problems::offgrid
