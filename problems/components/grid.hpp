#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "gridfront/problems/series/series.hpp"

namespace gridfront::detail::problems {

/// Something for each of the bus's flows to and from outside.
template <class Value>
struct GridFlows {
  Value curtailed = {};
  Value exported = {};
  Value imported = {};
  Value unserved = {};
};

/// The link to the outside grid.
struct Grid {
  double import_limit_kw = std::numeric_limits<double>::infinity();
  double export_limit_kw = std::numeric_limits<double>::infinity();
  std::vector<double> import_price;
  std::vector<double> export_price;
  std::vector<double> co2_kg_per_kwh;  ///< Empty if it is not known.

  /// Nothing is exported while that would cost money.
  [[nodiscard]] double export_room_kw(std::size_t step) const { return export_price[step] < 0 ? 0 : export_limit_kw; }

  [[nodiscard]] GridFlows<double> flows_kw(std::size_t step, double net_kw) const {
    const double demand_kw = std::max(0.0, net_kw);
    const double surplus_kw = demand_kw - net_kw;
    const double export_kw = std::min(surplus_kw, export_room_kw(step));
    const double import_kw = std::min(demand_kw, import_limit_kw);
    return {surplus_kw - export_kw, export_kw, import_kw, demand_kw - import_kw};
  }
};

/// With the defaults of its price factors.
[[nodiscard]] Option grid_option(double import_factor, double export_factor);
/// `price` is what the price factors apply to.
[[nodiscard]] Grid read_grid(const Config& keys, const std::vector<double>& price, SeriesReader& reader);

}  // namespace gridfront::detail::problems
