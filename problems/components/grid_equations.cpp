#include "gridfront/problems/components/grid_equations.hpp"

#include <algorithm>
#include <limits>
#include <optional>

namespace gridfront::detail::problems {
namespace {

template <class Value>
using Flow = Value GridFlows<Value>::*;

/// In the order in which a rising net load moves them, with the way that it does.
struct Rung {
  const char* name;
  double direction;
  Flow<double> number;
  Flow<Expression> expression;
};

constexpr std::array<Rung, 4> ladder = {
    {{"curtailed_kw", -1, &GridFlows<double>::curtailed, &GridFlows<Expression>::curtailed},
     {"export_kw", -1, &GridFlows<double>::exported, &GridFlows<Expression>::exported},
     {"import_kw", 1, &GridFlows<double>::imported, &GridFlows<Expression>::imported},
     {"unserved_kw", 1, &GridFlows<double>::unserved, &GridFlows<Expression>::unserved}}};

}  // namespace

GridStep::GridStep(const Grid& grid, std::size_t step, double load_kw, double renewable_kw, Range storage_kw)
    : net_load_kw_(load_kw - renewable_kw) {
  // No more can be curtailed than there is, and charging never causes lost load.
  const double floor_kw = -grid.export_room_kw(step) - renewable_kw;
  const GridFlows<double> low = grid.flows_kw(step, std::max(net_load_kw_ + storage_kw.low, floor_kw));
  const GridFlows<double> high =
      grid.flows_kw(step, std::min(net_load_kw_ + storage_kw.high, std::max(net_load_kw_, grid.import_limit_kw)));
  least_kw_ = {high.curtailed, high.exported, low.imported, low.unserved};
  most_kw_ = {low.curtailed, low.exported, high.imported, high.unserved};
  waste_may_pay_ = net_load_kw_ + storage_kw.low < floor_kw;
}

void GridStep::weigh(const GridFlows<double>& costs) {
  double last_slope = -std::numeric_limits<double>::infinity();
  for (const Rung& rung : ladder) {
    if (least_kw_.*rung.number == most_kw_.*rung.number) continue;
    const double slope = rung.direction * costs.*rung.number;
    waste_may_pay_ = waste_may_pay_ || slope < 0;
    is_convex_ = is_convex_ && slope >= last_slope;
    last_slope = slope;
  }
}

GridFlows<Expression> GridStep::add_to(LinearModel& model, const Expression& storage_kw) const {
  GridFlows<Expression> flows;
  std::optional<Expression> left_of_last;
  for (const Rung& rung : ladder) {
    const Range range_kw{least_kw_.*rung.number, most_kw_.*rung.number};
    Expression& flow_kw = flows.*rung.expression = range_kw.low;
    if (range_kw.low == range_kw.high) continue;
    flow_kw = model.variable(rung.name, range_kw.low, range_kw.high);
    if (is_convex_) continue;
    const Expression climbed =
        (rung.direction > 0 ? flow_kw - range_kw.low : range_kw.high - flow_kw) / (range_kw.high - range_kw.low);
    if (left_of_last) model.exclude(std::string("order_") + rung.name, *left_of_last, climbed);
    left_of_last = 1 - climbed;
  }
  model.require("bus", flows.imported + flows.unserved - flows.exported - flows.curtailed == net_load_kw_ + storage_kw);
  return flows;
}

}  // namespace gridfront::detail::problems
