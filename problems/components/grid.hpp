#pragma once

#include <limits>
#include <vector>

#include "gridfront/problems/series/series.hpp"

namespace gridfront {

/// The link to the outside grid.
struct Grid {
  double import_limit_kw = std::numeric_limits<double>::infinity();
  double export_limit_kw = std::numeric_limits<double>::infinity();
  std::vector<double> import_price;
  std::vector<double> export_price;
  std::vector<double> co2_kg_per_kwh;  ///< Empty if it is not known.

  /// Nothing is exported while that would cost money.
  [[nodiscard]] double export_room_kw(std::size_t step) const { return export_price[step] < 0 ? 0 : export_limit_kw; }
};

/// With the defaults of its price factors.
[[nodiscard]] Option grid_option(double import_factor, double export_factor);
/// `price` is what the price factors apply to.
[[nodiscard]] Grid read_grid(const Config& keys, const std::vector<double>& price, SeriesReader& reader);

}  // namespace gridfront
