// The grid connection as constraints of a mixed-integer linear model, for the exact solvers.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "gridfront/framework/linear/model.hpp"
#include "gridfront/problems/components/grid.hpp"
#include "gridfront/problems/components/store.hpp"

namespace gridfront::detail::problems {

/// The grid's flows in one time step, in kW. The flows must follow a fixed order: as net demand rises, curtailment
/// falls first, then export falls, then import rises, and load is unserved only once import is at its limit.
///
/// Call add_objective() for each objective, and then add_to().
class GridStep {
 public:
  /// `storage_kw` is the range of the storage units' total power, positive when charging.
  GridStep(const Grid& grid, std::size_t step, double load_kw, double renewable_kw, Range storage_kw);

  /// Takes one objective into account, given its cost for a kW of each flow.
  void add_objective(const GridFlows<double>& costs);

  /// Whether wasting energy in storage losses could improve some objective, or could be needed to keep a limit.
  [[nodiscard]] bool waste_may_pay() const { return waste_may_pay_; }
  [[nodiscard]] bool may_lose_load() const { return max_kw_.unserved > 0; }

  /// Adds the flows and the bus's power balance to the model. Binary variables enforce the order of the flows only if
  /// some objective's cost is not convex in net demand; otherwise an optimum keeps that order by itself.
  [[nodiscard]] GridFlows<Expression> add_to(LinearModel& model, const Expression& storage_kw) const;

  /// Unserved power as a share of its upper bound, so between 0 and 1. Requires may_lose_load().
  [[nodiscard]] Expression unserved_share(const GridFlows<Expression>& flows) const {
    return flows.unserved / max_kw_.unserved;
  }

 private:
  double net_load_kw_;
  GridFlows<double> min_kw_;
  GridFlows<double> max_kw_;
  bool waste_may_pay_ = false;
  bool is_convex_ = true;
};

}  // namespace gridfront::detail::problems
