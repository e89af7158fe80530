// A microgrid's connection to the utility grid in one scenario: its prices or its tariff, its limits and its outages.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "gridfront/problems/tariff/billing.hpp"

namespace gridfront::detail::problems::microgrid {

/// Consecutive time steps without the grid. No two outages touch.
struct Outage {
  std::size_t first_step = 0;
  std::size_t end_step = 0;
};

/// Each series has a value for each time step, and prices are per kWh.
struct GridConnection {
  /// Without a tariff, these prices are what is paid. With one, they only guide the controller: they are the tariff's
  /// prices in the tier that the site's past net load suggests.
  std::vector<double> import_price;
  std::vector<double> export_price;
  std::shared_ptr<const Billing> billing = nullptr;  ///< Set if there is a tariff.
  /// With a tariff, the price of its cheapest tier. A generator goes before the grid only if it is cheaper than that.
  std::vector<double> lowest_import_price = {};
  std::vector<double> co2_kg_per_kwh = {};   ///< The emissions of imports. Empty if none are given.
  std::vector<double> import_limit_kw = {};  ///< Infinite where there is no limit. They ignore the outages.
  std::vector<double> export_limit_kw = {};
  std::vector<Outage> outages = {};
  std::vector<bool> is_down = {};

  /// The grid's price in the merit order.
  [[nodiscard]] double merit_price(std::size_t step) const {
    return (billing ? lowest_import_price : import_price)[step];
  }
  /// The most that can be imported in a step.
  [[nodiscard]] double import_room_kw(std::size_t step) const { return is_down[step] ? 0 : import_limit_kw[step]; }
  /// The same for exports. It is 0 while their price is negative, as exporting would then cost money.
  [[nodiscard]] double export_room_kw(std::size_t step) const {
    return is_down[step] || export_price[step] < 0 ? 0 : export_limit_kw[step];
  }
  [[nodiscard]] bool has_demand_charges() const { return billing && billing->has_demand_charges(); }
};

}  // namespace gridfront::detail::problems::microgrid
