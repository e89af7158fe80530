// A storage unit of fixed size as constraints of a mixed-integer linear model, for the exact solvers. The constraints
// use the same curves as the simulation in store-inl.hpp.
//
// A store's level is the energy or water that it holds. A cycle is a period, such as a day, at whose end the level must
// be back at its initial value.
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

  /// Adds the variables and constraints of the next time step.
  StoreTerms add_step(LinearModel& model, const StoreStepConditions& conditions);
  /// Adds a step that has only its level variable and no constraints, and returns that variable. It serves a model that
  /// is solved by dynamic programming instead of a solver, and that still needs requests_kw().
  Var add_level(LinearModel& model, const StoreStepConditions& conditions);

  /// Converts a solution, the `values` of all the model's variables, into the power for each step that follows the
  /// solution's levels most closely. The powers are requests, which the simulation may still have to make feasible.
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
