// One step of a plant in plain numbers, for the methods that price steps one at a time.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <hwy/base.h>

#include "gridfront/problems/dispatch/plant.hpp"

namespace gridfront::detail::problems::dispatch {

/// The sums that depend on the storage. Each objective is linear in them, or a ratio of two such.
struct Tally {
  enum Sum : std::size_t { cost, lost_sales, outside_kwh, co2_kg, charged_kwh, sum_count };

  std::array<double, sum_count> sums{};

  Tally& add(double factor, const Tally& other) {
    HWY_UNROLL(5)
    for (std::size_t i = 0; i < sum_count; ++i) sums[i] += factor * other.sums[i];
    return *this;
  }

  [[nodiscard]] double priced_at(const Tally& prices) const {
    return (sums[cost] * prices.sums[cost] + sums[outside_kwh] * prices.sums[outside_kwh]) +
           (sums[lost_sales] * prices.sums[lost_sales] + sums[co2_kg] * prices.sums[co2_kg]) +
           sums[charged_kwh] * prices.sums[charged_kwh];
  }
};

/// With one store at `kw`, and a net load that includes any others. Their own upkeep and all start-ups are left out.
[[nodiscard]] inline Tally tally_step(const Plant& plant, std::size_t step, double net_load_kw, double kw) {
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

/// The powers of that store at which the grid's flows bend, rising. Some may be infinite.
[[nodiscard]] inline std::array<double, 3> grid_bends_kw(const Plant& plant, std::size_t step, double net_load_kw) {
  return {-plant.grid.export_room_kw(step) - net_load_kw, -net_load_kw, plant.grid.import_limit_kw - net_load_kw};
}

}  // namespace gridfront::detail::problems::dispatch
