#pragma once

#include <string>

#include "gridfront/framework/linear/model.hpp"

namespace gridfront::detail::problems {

/// A store whose size the model chooses: repair/sized-inl.hpp as equations, over one horizon.
class SizedStoreEquations {
 public:
  struct Size {
    std::string name;
    Expression power_kw;
    Expression usable_kwh;
    double gain = 1;  ///< Of level, for a kW over one step.
    double drain = 1;
  };

  struct Step {
    Expression level_before;
    Var charge_kw;
    Var discharge_kw;
    Var level;

    [[nodiscard]] Expression power_kw() const { return charge_kw - discharge_kw; }
  };

  /// Levels count from its floor.
  SizedStoreEquations(const LinearModel& model, Size size, Expression first_level);

  /// It may charge and discharge at once, unless the caller forbids that.
  Step add_step(LinearModel& model);
  /// Requires it to end no emptier than it began.
  void close(LinearModel& model) const;

  [[nodiscard]] double most_kw() const { return most_kw_; }

 private:
  Size size_;
  double most_kw_;
  double most_kwh_;
  Expression first_level_;
  Expression level_;
};

}  // namespace gridfront::detail::problems
