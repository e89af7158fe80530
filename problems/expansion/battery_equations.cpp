#include "gridfront/problems/expansion/battery_equations.hpp"

#include <cmath>
#include <utility>

#include <fmt/core.h>

namespace gridfront::detail::problems::expansion {

BatteryEquations::BatteryEquations(const Microgrid& microgrid, Microgrid::BatterySite place, LinearModel& model)
    : microgrid_(&microgrid),
      technology_(&microgrid.technologies[place.technology]),
      place_(place),
      name_(microgrid.name_of(place)),
      power_kw_(model.variable(name_ + "_kw", 0, microgrid.max_power_kw)) {
  const double most_kwh = microgrid.hours.high * microgrid.max_power_kw;
  Expression usable_kwh;
  Expression depths_chosen;
  for (const Technology::Depth& depth : technology_->depths) {
    const std::string name = fmt::format("{}_depth_{}", name_, energies_kwh_.size() + 1);
    // Without a limit on cycles, only the deepest is of any use.
    const bool is_offered = microgrid.keeps_cycle_life || &depth == &technology_->depths.back();
    const Var energy_kwh = energies_kwh_.emplace_back(model.variable(name + "_kwh", 0, is_offered ? most_kwh : 0));
    energy_kwh_ += energy_kwh;
    usable_kwh.add(depth.share, energy_kwh);
    if (!microgrid.keeps_cycle_life) continue;
    const Var chosen = model.integer(name, 0, 1);
    model.require(name, energy_kwh <= most_kwh * chosen);
    depths_chosen += chosen;
    cycle_budget_.add(microgrid.cycle_budget(depth), chosen);
  }
  if (microgrid.keeps_cycle_life) model.require(name_ + "_one_depth", depths_chosen <= 1);
  model.require(name_ + "_min_hours", energy_kwh_ >= microgrid.hours.low * power_kw_);
  model.require(name_ + "_max_hours", energy_kwh_ <= microgrid.hours.high * power_kw_);
  usable_kwh_ = model.variable(name_ + "_usable_kwh", 0, most_kwh);
  model.require(name_ + "_usable", usable_kwh_ == usable_kwh);
  first_level_ = model.variable(name_ + "_first_level", 0, most_kwh);
  model.require(name_ + "_first_level", first_level_ <= usable_kwh_);
}

void BatteryEquations::begin_course(LinearModel& model) {
  store_.emplace(model, SizedStoreEquations::Size{name_, power_kw_, usable_kwh_, 1, 1 / technology_->efficiency},
                 first_level_);
  discharging_ = course_cycles_ = course_drained_kwh_ = 0;
}

SizedStoreEquations::Step BatteryEquations::add_step(LinearModel& model) {
  SizedStoreEquations::Step step = store_->add_step(model);
  const double most_kw = store_->most_kw();
  changes_kwh_.push_back(step.level - step.level_before);
  if (!microgrid_->keeps_cycle_life) {
    model.exclude(name_ + "_one_way", step.charge_kw / most_kw, step.discharge_kw / most_kw);
    return step;
  }
  // At rest it may keep either mode, so a cycle is a change from charging to discharging.
  const Var discharging = model.integer(name_ + "_discharging", 0, 1);
  const Var starts = model.variable(name_ + "_starts", 0, 1);
  model.require(name_ + "_may_discharge", step.discharge_kw <= most_kw * discharging);
  model.require(name_ + "_may_charge", step.charge_kw <= most_kw * (1 - discharging));
  model.require(name_ + "_starts", starts >= discharging - discharging_);
  discharging_ = discharging;
  course_cycles_ += starts;
  course_drained_kwh_.add(1 / technology_->efficiency, step.discharge_kw);
  return step;
}

Expression BatteryEquations::most_drained_kwh(double weight) const {
  Expression most_kwh;
  for (std::size_t i = 0; i < energies_kwh_.size(); ++i) {
    const Technology::Depth& depth = technology_->depths[i];
    const double budget = microgrid_->cycle_budget(depth);
    most_kwh.add(depth.share * (weight > 0 ? weight * std::floor(budget / weight + 1e-9) : budget), energies_kwh_[i]);
  }
  return most_kwh;
}

void BatteryEquations::end_course(LinearModel& model, const GridCourse& course, bool is_last) {
  store_->close(model);
  if (!microgrid_->keeps_cycle_life) return;
  // No cycle drains more than the usable energy. That follows from the rest, but unlike them it binds in the
  // relaxation.
  const double weight = course.wear_weight();
  model.require(name_ + "_drained", course_drained_kwh_ <= most_drained_kwh(weight) / weight);
  year_cycles_.add(weight, course_cycles_);
  year_drained_kwh_.add(weight, course_drained_kwh_);
  if (course.shares_year() && !is_last) return;
  model.require(name_ + "_cycles", std::exchange(year_cycles_, 0) <= cycle_budget_);
  model.require(name_ + "_drained_in_year",
                std::exchange(year_drained_kwh_, 0) / weight <= most_drained_kwh(0) / weight);
}

Expression BatteryEquations::add_reserve(LinearModel& model, const SizedStoreEquations::Step& step) const {
  const Var reserve_kw = model.variable(name_ + "_reserve_kw", 0, microgrid_->max_power_kw);
  model.require(name_ + "_reserve_power", reserve_kw <= power_kw_);
  model.require(name_ + "_reserve_energy", reserve_kw <= technology_->efficiency * step.level_before);
  return reserve_kw;
}

BatteryEquations::Relaxed BatteryEquations::read(std::span<const double> values) const {
  Relaxed relaxed{values[power_kw_.index], values[first_level_.index], {}, {}};
  for (std::size_t i = 0; i < energies_kwh_.size(); ++i)
    relaxed.usable_kwh.push_back(technology_->depths[i].share * values[energies_kwh_[i].index]);
  for (const Expression& change : changes_kwh_) relaxed.changes_kwh.push_back(change.at(values));
  return relaxed;
}

}  // namespace gridfront::detail::problems::expansion
