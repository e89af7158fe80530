// A store in an exact model: the same curves as store-inl.hpp, as equations.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "gridfront/framework/linear/model.hpp"
#include "gridfront/problems/components/store.hpp"

namespace gridfront::detail::problems {

/// What one step allows a store.
struct StoreSituation {
  Range window_kw;
  bool closes_cycle = false;
  /// Whether burning energy, by charging and discharging at once, could ever help. If not, no binary need forbid it.
  bool waste_may_pay = true;
  /// Binaries for whether it charges and whether it discharges, if that is decided elsewhere. Start-ups are then the
  /// caller's.
  std::optional<std::pair<Var, Var>> modes = {};
};

struct StoreTerms {
  Expression charge_kw;
  Expression discharge_kw;
  Expression charging;  ///< Between 0 and 1, and above 0 exactly if it charges.
  Expression discharging;
  Expression startup_cost;

  [[nodiscard]] Expression power_kw() const { return charge_kw - discharge_kw; }
};

/// One store's equations, written a step at a time.
class StoreEquations {
 public:
  /// The store must outlive this.
  explicit StoreEquations(const Store& store) : store_(&store) {}

  StoreTerms add_step(LinearModel& model, const StoreSituation& situation);
  /// A step with its level alone, for a model that needs no rows to be solved.
  Var add_level(LinearModel& model, const StoreSituation& situation);

  /// Powers that follow a solution's levels as nearly as the store can. Where a relaxation has burnt energy or mixed
  /// two points of a curve, the same change of level is had for less at the bus.
  [[nodiscard]] std::vector<double> requests_kw(std::span<const double> values) const;

 private:
  struct Step {
    Var level;
    Range window_kw;
    Expression charging = {};  ///< Both are kept only where starting costs.
    Expression discharging = {};
  };

  [[nodiscard]] std::string name(std::string_view what) const { return store_->name + "_" + std::string(what); }
  Expression follow_mode(LinearModel& model, bool charges, Var runs, Expression& power_kw) const;
  Expression add_startups(LinearModel& model, std::string_view mode, Expression& running,
                          const Expression& before) const;

  const Store* store_;
  std::vector<Step> steps_;
};

}  // namespace gridfront::detail::problems
