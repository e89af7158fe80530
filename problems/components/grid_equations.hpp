// The grid link in an exact model.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "gridfront/framework/linear/model.hpp"
#include "gridfront/problems/components/grid.hpp"
#include "gridfront/problems/components/store.hpp"

namespace gridfront::detail::problems {

/// One step's flows, in kW. As the net load rises, first curtailment shrinks, then export, then import grows, and only
/// at its limit is load unserved.
class GridStep {
 public:
  /// `storage_kw` is the range of what the stores together may draw.
  GridStep(const Grid& grid, std::size_t step, double load_kw, double renewable_kw, Range storage_kw);

  /// Tells it what one objective pays for a kW of each flow.
  void weigh(const GridFlows<double>& costs);

  /// Whether, for some objective, drawing more may be better than drawing less, or is the only way to keep a limit.
  [[nodiscard]] bool waste_may_pay() const { return waste_may_pay_; }
  [[nodiscard]] bool may_lose_load() const { return most_kw_.unserved > 0; }

  /// Adds the flows and the bus's balance. Their order needs binaries only where some objective would break it.
  [[nodiscard]] GridFlows<Expression> add_to(LinearModel& model, const Expression& storage_kw) const;

  /// Between 0 and 1, and above 0 exactly if load is unserved.
  [[nodiscard]] Expression losing_load(const GridFlows<Expression>& flows) const {
    return flows.unserved / most_kw_.unserved;
  }

 private:
  double net_load_kw_;
  GridFlows<double> least_kw_;
  GridFlows<double> most_kw_;
  bool waste_may_pay_ = false;
  bool is_convex_ = true;
};

}  // namespace gridfront::detail::problems
