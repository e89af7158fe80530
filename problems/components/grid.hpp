// The component that connects a microgrid's bus to the utility grid: its limits, its prices and its flows.
#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "gridfront/problems/series/series.hpp"

namespace gridfront::detail::problems {

/// One value, such as a power or a cost, for each of the four flows that balance the bus. A surplus is exported or
/// curtailed, and a deficit is imported or left unserved.
template <class Value>
struct GridFlows {
  Value curtailed = {};
  Value exported = {};
  Value imported = {};
  Value unserved = {};
};

/// The grid connection. Each series has a value for each time step, and prices are per kWh.
struct Grid {
  double import_limit_kw = std::numeric_limits<double>::infinity();
  double export_limit_kw = std::numeric_limits<double>::infinity();
  std::vector<double> import_price;
  std::vector<double> export_price;
  std::vector<double> co2_kg_per_kwh;  ///< The emissions of imports. Empty if the configuration gives none.

  /// The export limit in a step. It is 0 while the export price is negative, as exporting would then cost money.
  [[nodiscard]] double export_room_kw(std::size_t step) const { return export_price[step] < 0 ? 0 : export_limit_kw; }

  /// Splits the bus's net demand (negative for a surplus) into flows. The grid takes as much as its limits allow, and
  /// the rest is unserved or curtailed.
  [[nodiscard]] GridFlows<double> flows_kw(std::size_t step, double net_kw) const {
    const double demand_kw = std::max(0.0, net_kw);
    const double surplus_kw = demand_kw - net_kw;
    const double export_kw = std::min(surplus_kw, export_room_kw(step));
    const double import_kw = std::min(demand_kw, import_limit_kw);
    return {surplus_kw - export_kw, export_kw, import_kw, demand_kw - import_kw};
  }
};

/// Declares the configuration section `grid`. The arguments are the defaults of its keys `import_price_factor` and
/// `export_price_factor`, which read_grid() applies.
[[nodiscard]] Option grid_option(double import_factor, double export_factor);
/// Reads the section `grid`, given as `keys`. `price` is the problem's own price series. Where the section gives no
/// series for the import or the export price, that price is its factor times `price`.
[[nodiscard]] Grid read_grid(const Config& keys, const std::vector<double>& price, SeriesReader& reader);

}  // namespace gridfront::detail::problems
