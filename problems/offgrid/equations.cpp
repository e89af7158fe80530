#include "gridfront/problems/offgrid/equations.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "gridfront/problems/components/sized_equations.hpp"

namespace gridfront {
namespace {

/// Beyond this many steps, branching on whole units would take hours, so they are relaxed and then rounded.
constexpr std::size_t most_steps_for_whole_units = 3000;

class SiteEquations {
 public:
  SiteEquations(const OffgridSite& site, LinearModel& model)
      : site_(site), model_(model), is_integer_(site.courses.size() * site.horizon().steps <= most_steps_for_whole_units), appliances_kw_(site.day_steps()) {
    for (const SitePart& part : site.parts) {
      const Var units = variable(part.name + "_units", part.units.least, part.units.most, part.units.is_whole);
      model.name_upper_limit(units, part.name + " passes its most units", "units");
      units_.emplace_back(units);
    }
    for (const Appliance& appliance : site.appliances) add_starts(appliance);
    // One variable for each step of the day, or every start would be in the rows of every day.
    for (std::size_t step = 0; step < appliances_kw_.size() && !site.appliances.empty(); ++step) {
      const std::string name = fmt::format("appliances_{}_kw", step + 1);
      const Var sum = model.variable(name, 0, most_appliances_kw_);
      model.require(name, sum == appliances_kw_[step]);
      appliances_kw_[step] = sum;
    }
  }

  [[nodiscard]] SiteTotals<Expression> add_course(const SiteCourse& course) {
    const OffgridSite::Cell& cell = site_.cell;
    const double hours = course.horizon.step_hours();
    const Expression& cells = units_[site_.battery()];
    const Expression usable_kwh = cell.usable_kwh() * cells;
    model_.begin_stage();
    Expression first_level = (cell.soc_initial.value_or(0) - cell.soc_min) * cell.capacity_kwh * cells;
    if (!cell.soc_initial) first_level = model_.variable("battery_first_level", 0, model_.range_of(usable_kwh).upper);
    SizedStoreEquations battery(model_, {"battery", rating_kw(site_.battery()), usable_kwh, hours * cell.charge_efficiency, hours / cell.discharge_efficiency}, first_level);
    SiteTotals<Expression> totals;
    for (std::size_t step = 0; step < course.horizon.steps; ++step) {
      if (step > 0) model_.begin_stage();
      // Surplus is dumped at no cost, so charging and discharging at once gains nothing.
      Expression dc_kw = -battery.add_step(model_).power_kw();
      for (std::size_t i = 0; i < course.sources.size(); ++i) dc_kw.add(course.sources[i].power_kw[step], units_[i]);
      totals.add(hours, add_supply(course.load_kw[step] + appliances_kw_[step % appliances_kw_.size()], dc_kw));
    }
    if (!cell.soc_initial) battery.close(model_);
    return totals;
  }

  [[nodiscard]] const std::vector<Expression>& units() const { return units_; }
  [[nodiscard]] const std::vector<std::vector<Var>>& starts() const { return starts_; }

 private:
  Var variable(const std::string& name, double least, double most, bool is_whole) {
    return is_whole && is_integer_ ? model_.integer(name, least, most) : model_.variable(name, least, most);
  }

  [[nodiscard]] Expression rating_kw(std::size_t part) const { return site_.unit_kw(part) * units_[part]; }

  void add_starts(const Appliance& appliance) {
    std::vector<Var>& starts = starts_.emplace_back();
    Expression once;
    for (int slot = appliance.first_start; slot <= appliance.last_start; ++slot) {
      once += starts.emplace_back(variable(fmt::format("{}_starts_{}", appliance.name, slot), 0, 1, true));
      std::vector<double> day_kw(appliances_kw_.size());
      appliance.add_run(slot, site_.horizon(), day_kw);
      for (std::size_t step = 0; step < day_kw.size(); ++step) {
        if (day_kw[step] > 0) appliances_kw_[step].add(day_kw[step], starts.back());
      }
    }
    model_.require(appliance.name + "_runs_once", once == 1);
    most_appliances_kw_ += appliance.power_kw;
  }

  /// Returns the step's powers.
  SiteTotals<Expression> add_supply(const Expression& load_kw, const Expression& dc_kw) {
    SiteTotals<Expression> powers;
    const double most_load_kw = model_.range_of(load_kw).upper;
    if (site_.max_unserved > 0) powers.unserved_kwh = model_.variable("unserved_kw", 0, most_load_kw);
    const Expression inverter_kw = rating_kw(site_.inverter());
    const Var out_kw = model_.variable("inverter_out_kw", 0, most_load_kw);
    Expression back_kw;
    if (site_.has_generator()) {
      const double unit_kw = site_.unit_kw(site_.generator());
      const double most_units = site_.parts[site_.generator()].units.most;
      powers.generated_kwh = model_.variable("generator_kw", 0, most_units * unit_kw);
      // The fewest that could give this power, as if part of a unit could run.
      powers.running_hours = powers.generated_kwh / unit_kw;
      model_.require("generator_power", powers.generated_kwh <= rating_kw(site_.generator()));
      back_kw = model_.variable("inverter_back_kw", 0, most_units * unit_kw);
    }
    model_.require("inverter_power", out_kw + back_kw <= inverter_kw);
    model_.require("dc_bus", dc_kw + site_.inverter_efficiency * back_kw >= out_kw / site_.inverter_efficiency);
    model_.require("load", out_kw - back_kw + powers.generated_kwh + powers.unserved_kwh == load_kw);
    return powers;
  }

  const OffgridSite& site_;
  LinearModel& model_;
  bool is_integer_;
  std::vector<Expression> units_;
  std::vector<std::vector<Var>> starts_;
  std::vector<Expression> appliances_kw_;
  double most_appliances_kw_ = 0;
};

/// The cheapest that is feasible, over the reserves that the sizing could keep.
std::optional<Sizing> with_best_reserve(const Offgrid& problem, const Sizing& sizing) {
  const Range range = problem.site().engine.reserve;
  const std::size_t count = range.high > range.low ? 32 : 1;
  std::vector<Sizing> trials(count, sizing);
  for (std::size_t i = 0; i < count; ++i) {
    const double share = static_cast<double>(i) / 31;
    trials[i].reserve = std::lerp(range.low, range.high, share * share);
  }
  const std::vector<PlanningProblem::Marks> marks = problem.score(trials);
  const auto best = std::ranges::min_element(marks, {}, [](const auto& each) { return std::pair(each.violation, each.scores[site_cost]); });
  return best->violation > 0 ? std::nullopt : std::optional(trials[static_cast<std::size_t>(best - marks.begin())]);
}

/// A relaxation's sizes, or those that need foresight, may serve too little. So they are rounded up and grown until they do.
Sizing grown_to_serve(const Offgrid& problem, const Sizing& relaxed) {
  const OffgridSite& site = problem.site();
  Sizing sizing = relaxed;
  for (int rung = 0; rung <= 34; ++rung) {
    const double growth = rung == 0 ? 0 : std::ldexp(1.0, rung - 32);
    for (std::size_t i = 0; i < site.parts.size(); ++i) {
      const UnitRange& range = site.parts[i].units;
      const double units = relaxed.units[i] * (1 + growth);
      // Whole units get some slack for a solver's noise, which also lets the others grow first.
      sizing.units[i] = std::clamp(range.is_whole ? std::ceil(units * (1 - 1e-5) - 1e-3) + 0.0 : units, range.least, range.most);
    }
    if (const std::optional<Sizing> feasible = with_best_reserve(problem, sizing)) return *feasible;
  }
  return sizing;
}

}  // namespace

ExactModel site_equations(const Offgrid& problem) {
  const OffgridSite& site = problem.site();
  ExactModel model;
  model.equations.keep_whole();
  SiteEquations equations(site, model.equations);
  SiteTotals<Expression> year;
  for (const SiteCourse& course : site.courses) year.add(yearly_weight(course, course.horizon), equations.add_course(course));
  if (site.max_unserved > 0 && site.max_unserved < 1) model.equations.require("max_unserved", year.unserved_kwh / problem.load_kwh() <= site.max_unserved);

  const std::vector<Expression> scores = site_scores(site, equations.units(), year, problem.load_kwh(), site.finance.annuity_factor());
  for (const Expression& score : problem.frame().pick<Expression>(scores)) model.objectives.push_back({score});
  model.realise = [&problem, units = equations.units(), starts = equations.starts()](std::span<const double> values) {
    Sizing relaxed;
    for (const Expression& part : units) relaxed.units.push_back(part.at(values));
    for (const Appliance& appliance : problem.site().appliances) {
      const std::vector<Var>& slots = starts[relaxed.starts.size()];
      const auto likeliest = std::ranges::max_element(slots, {}, [&](Var start) { return values[start.index]; });
      relaxed.starts.push_back(appliance.first_start + static_cast<int>(likeliest - slots.begin()));
    }
    return problem.site().encode(grown_to_serve(problem, relaxed));
  };
  return model;
}

}  // namespace gridfront
