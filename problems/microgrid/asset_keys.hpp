// The section `cost` of a microgrid's component, which gives the prices and the calendar life of one asset.
#pragma once

#include <string>

#include "gridfront/framework/config/option.hpp"
#include "gridfront/problems/microgrid/site.hpp"

namespace gridfront::detail::problems::microgrid {

/// What an asset is priced by. That decides which keys its section `cost` has.
struct PriceBasis {
  bool per_kw = true;
  std::string amount_unit = {};  ///< "kwh" or "kg", if it is priced by its content too.
  bool per_running_hour = false;
};

/// Declares `cost`. If that is left out, the asset costs nothing, as one that the site already has.
[[nodiscard]] Option cost_option(const PriceBasis& basis);

/// Declares `life_hours`.
[[nodiscard]] Option life_hours_option();

/// Completes `asset` from the keys `cost` and `life_hours` of `keys`, and adds it to the site. The caller has set its
/// name, its sizes and its kind of wear, and any limit on its cycles. Without any life, it lasts as long as the
/// project.
void add_asset(const Config& keys, Asset asset, Site& site);

}  // namespace gridfront::detail::problems::microgrid
