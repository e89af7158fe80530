// Linear constraints for a storage unit whose power and capacity are decision variables. They are part of the exact
// models (linear or mixed-integer programs) of the problems that size equipment. repair/sized-inl.hpp simulates such a
// unit during the search.
#pragma once

#include <optional>
#include <string>

#include "gridfront/framework/linear/model.hpp"

namespace gridfront::detail::problems {

/// Writes one unit's constraints over one horizon, a time step at a time:
///
///     level = retention * level before + gain * charge_kw - drain * discharge_kw
///     0 <= level <= usable_kwh,   charge_kw + discharge_kw <= power_kw
///
/// A level is the energy stored above the minimum state of charge, in kWh.
class SizedStoreEquations {
 public:
  /// The unit's parameters. Those of type Expression may depend on the model's sizing variables.
  struct Size {
    std::string name;  ///< The prefix of the names of the unit's variables and constraints.
    Expression power_kw;
    Expression usable_kwh;
    double gain = 1;   ///< The kWh stored by charging at 1 kW for one step.
    double drain = 1;  ///< The kWh removed by discharging at 1 kW for one step.
    /// A separate limit on discharging. `power_kw` then limits only charging.
    std::optional<Expression> discharge_kw = {};
    double retention = 1;  ///< The share of the level that self-discharge leaves after one step.
    /// Whether the level equation is relaxed from = to <=, so that energy may vanish. This is for a unit with nonlinear
    /// losses, which require_drain() then bounds from below.
    bool may_spill = false;
  };

  /// The variables of one time step. Both powers are at least 0, and `level` is that at the step's end.
  struct Step {
    Expression level_before;
    Var charge_kw;
    Var discharge_kw;
    Var level;

    [[nodiscard]] Expression power_kw() const { return charge_kw - discharge_kw; }
  };

  /// `first_level` is the level before the first step.
  SizedStoreEquations(const LinearModel& model, Size size, Expression first_level);

  /// The constraints allow charging and discharging at once. The caller must forbid that where it matters.
  Step add_step(LinearModel& model);
  /// For a unit that may spill: requires level <= retention * level before + gain * charge_kw - drained_kwh in `step`.
  /// A call for each tangent of a convex curve of drained energy against discharge power approximates that curve.
  void require_drain(LinearModel& model, const Step& step, const Expression& drained_kwh) const;
  /// Requires the level after the last step to be at least `first_level` less `shortfall_kwh`.
  void close(LinearModel& model, const Expression& shortfall_kwh = 0) const;

  /// The upper bound of the unit's power over all sizes.
  [[nodiscard]] double max_kw() const { return max_kw_; }

 private:
  Size size_;
  double max_kw_;
  double max_kwh_;
  Expression first_level_;
  Expression level_;
};

}  // namespace gridfront::detail::problems
