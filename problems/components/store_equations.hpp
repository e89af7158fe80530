// A storage unit of fixed size as constraints of a mixed-integer linear model, for the exact solvers. The constraints
// use the same curves as the simulation in store-inl.hpp.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "gridfront/framework/linear/model.hpp"
#include "gridfront/problems/components/store.hpp"

namespace gridfront::detail::problems {

/// What the rest of the model imposes on a store in one time step.
struct StoreStepConditions {
  /// The range of power that the store may use, positive when charging.
  Range window_kw;
  bool closes_cycle = false;  ///< Whether the level must be within Store::closed_levels() after the step.
  /// Whether wasting energy by charging and discharging at once could improve an objective. If not, an optimum avoids
  /// that by itself, and no binary variable is needed to forbid it.
  bool waste_may_pay = true;
  /// The binary variables "is charging" and "is discharging", if the caller has its own. The caller must then add the
  /// start-up costs too.
  std::optional<std::pair<Var, Var>> modes = {};
};

/// A store's quantities in one step, for use in the caller's power balance and objectives.
struct StoreTerms {
  Expression charge_kw;
  Expression discharge_kw;
  Expression charging;  ///< Between 0 and 1, and above 0 exactly if the store charges.
  Expression discharging;
  Expression startup_cost;

  [[nodiscard]] Expression power_kw() const { return charge_kw - discharge_kw; }
};

/// Writes one store's level balance, curves and start-up costs into a model, a time step at a time.
class StoreEquations {
 public:
  /// The store must outlive this object.
  explicit StoreEquations(const Store& store) : store_(&store) {}

  StoreTerms add_step(LinearModel& model, const StoreStepConditions& conditions);
  /// Adds a step that has only its level variable and no constraints, for a model that is solved without a solver.
  Var add_level(LinearModel& model, const StoreStepConditions& conditions);

  /// Converts a solution of the model into the power for each step that follows the solution's levels most closely.
  /// Where a relaxation has wasted energy or mixed distant points of a curve, the power returned gives the same change
  /// of level and draws less from the bus.
  [[nodiscard]] std::vector<double> requests_kw(std::span<const double> values) const;

 private:
  struct Step {
    Var level;
    Range window_kw;
    Expression charging = {};  ///< This and `discharging` are set only if the store has a start-up cost.
    Expression discharging = {};
  };

  [[nodiscard]] std::string name(std::string_view what) const { return store_->name + "_" + std::string(what); }
  Expression add_mode_curve(LinearModel& model, bool charges, Var runs, Expression& power_kw) const;
  Expression add_startups(LinearModel& model, std::string_view mode, Expression& running,
                          const Expression& before) const;

  const Store* store_;
  std::vector<Step> steps_;
};

}  // namespace gridfront::detail::problems
