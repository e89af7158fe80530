#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "gridfront/problems/components/sized_equations.hpp"
#include "gridfront/problems/expansion/microgrid.hpp"

namespace gridfront::detail::problems::expansion {

/// One battery that may be built, in the exact model: its size, its depth of discharge and its cycles.
class BatteryEquations {
 public:
  /// The microgrid must outlive it.
  BatteryEquations(const Microgrid& microgrid, Microgrid::BatterySite place, LinearModel& model);

  void begin_course(LinearModel& model);
  SizedStoreEquations::Step add_step(LinearModel& model);
  void end_course(LinearModel& model, const GridCourse& course, bool is_last);

  /// What it could give in an outage during that step.
  [[nodiscard]] Expression add_reserve(LinearModel& model, const SizedStoreEquations::Step& step) const;

  [[nodiscard]] const Microgrid::BatterySite& place() const { return place_; }
  [[nodiscard]] Expression capital() const { return technology_->capital<Expression>(power_kw_, energy_kwh_); }
  [[nodiscard]] Expression yearly_cost(double annuity_factor) const {
    return technology_->yearly_cost<Expression>(power_kw_, energy_kwh_, annuity_factor);
  }

  /// A solution's battery, which may mix depths.
  struct Relaxed {
    double power_kw = 0;
    double first_level_kwh = 0;
    std::vector<double> usable_kwh;   ///< For each depth.
    std::vector<double> changes_kwh;  ///< Of its level, in each step.
  };
  [[nodiscard]] Relaxed read(std::span<const double> values) const;

 private:
  /// What its cycle budget could drain in a year: in cycles that each count `weight` times, or with 0 in any.
  [[nodiscard]] Expression most_drained_kwh(double weight) const;

  const Microgrid* microgrid_;
  const Technology* technology_;
  Microgrid::BatterySite place_;
  std::string name_;
  Var power_kw_;
  std::vector<Var> energies_kwh_;  ///< For each depth; all but one are 0.
  Expression energy_kwh_;
  Var usable_kwh_;
  Var first_level_;
  Expression cycle_budget_;
  std::optional<SizedStoreEquations> store_;
  Expression discharging_;  ///< In the last step.
  Expression course_cycles_;
  Expression course_drained_kwh_;
  Expression year_cycles_;
  Expression year_drained_kwh_;
  std::vector<Expression> changes_kwh_;
};

}  // namespace gridfront::detail::problems::expansion
