// One time step's contribution to the dispatch problem's objectives, in scalar code. The local search and the
// single-store relaxation use it to compare a store's powers one step at a time.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <hwy/base.h>

#include "gridfront/problems/dispatch/plant.hpp"

namespace gridfront::detail::problems::dispatch {

/// The five sums through which storage affects the objectives. Every objective is a linear function of these sums, or a
/// ratio of two linear functions. The type also serves for changes in the sums, and for weights on them.
struct ObjectiveSums {
  /// `lost_sales` is what unserved load would have paid, `outside_kwh` is imported plus unserved energy, and
  /// `charged_kwh` is the energy that storage draws from the bus.
  enum Sum : std::size_t { cost, lost_sales, outside_kwh, co2_kg, charged_kwh, sum_count };

  std::array<double, sum_count> sums{};

  ObjectiveSums& add(double factor, const ObjectiveSums& other) {
    HWY_UNROLL(5)
    for (std::size_t i = 0; i < sum_count; ++i) sums[i] += factor * other.sums[i];
    return *this;
  }

  [[nodiscard]] double dot(const ObjectiveSums& weights) const {
    return (sums[cost] * weights.sums[cost] + sums[outside_kwh] * weights.sums[outside_kwh]) +
           (sums[lost_sales] * weights.sums[lost_sales] + sums[co2_kg] * weights.sums[co2_kg]) +
           sums[charged_kwh] * weights.sums[charged_kwh];
  }
};

/// One step's sums with one store at `kw`, positive when charging. `net_load_kw` is load minus renewable output, plus
/// the powers of any other stores. Upkeep is the operation and maintenance cost of each kWh generated or discharged,
/// and `charge_kw - kw` below is the discharge. The other stores' upkeep and charged energy, and all start-up costs,
/// are left out.
[[nodiscard]] inline ObjectiveSums step_sums(const Plant& plant, std::size_t step, double net_load_kw, double kw) {
  const Grid& grid = plant.grid;
  const GridFlows<double> flows = grid.flows_kw(step, net_load_kw + kw);
  const double charge_kw = std::max(0.0, kw);
  const double cost = grid.import_price[step] * flows.imported - grid.export_price[step] * flows.exported +
                      plant.upkeep(step) * (plant.renewable_kw[step] - flows.curtailed + (charge_kw - kw)) +
                      plant.value_of_lost_load * flows.unserved;
  const double co2 = grid.co2_kg_per_kwh.empty() ? 0 : grid.co2_kg_per_kwh[step] * flows.imported;
  const double hours = plant.horizon.step_hours();
  return {{hours * cost, hours * plant.price[step] * flows.unserved, hours * (flows.imported + flows.unserved),
           hours * co2, hours * charge_kw}};
}

/// The store's powers at which step_sums() changes slope because of the grid, in rising order: the export limit, zero
/// exchange, and the import limit. A missing limit gives an infinite power.
[[nodiscard]] inline std::array<double, 3> grid_breakpoints_kw(const Plant& plant, std::size_t step,
                                                               double net_load_kw) {
  return {-plant.grid.export_room_kw(step) - net_load_kw, -net_load_kw, plant.grid.import_limit_kw - net_load_kw};
}

}  // namespace gridfront::detail::problems::dispatch
