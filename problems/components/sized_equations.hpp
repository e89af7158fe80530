// Linear constraints for a storage unit whose power and capacity are decision variables, for the exact models of the
// sizing problems. repair/sized-inl.hpp simulates the same unit.
#pragma once

#include <string>

#include "gridfront/framework/linear/model.hpp"

namespace gridfront::detail::problems {

/// Writes one unit's constraints over one horizon, a time step at a time:
///
///     level = level before + gain * charge_kw - drain * discharge_kw
///     0 <= level <= usable_kwh,   charge_kw + discharge_kw <= power_kw
///
/// A level is the energy stored above the minimum state of charge, in kWh.
class SizedStoreEquations {
 public:
  struct Size {
    std::string name;
    Expression power_kw;
    Expression usable_kwh;
    double gain = 1;   ///< The kWh stored by charging at 1 kW for one step.
    double drain = 1;  ///< The kWh removed by discharging at 1 kW for one step.
  };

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
  /// Requires the level after the last step to be at least `first_level`.
  void close(LinearModel& model) const;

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
