#pragma once

#include <vector>

#include "gridfront/problems/dispatch/plant.hpp"

namespace gridfront::detail::problems::dispatch {

/// What a policy sees in one step. Prices are in units of its price scale; those ahead are midway between the import
/// and the export price.
struct Outlook {
  float import_price = 0;
  float export_price = 0;  ///< 0 where it is negative, as a surplus is then curtailed.
  float upkeep = 0;

  float mean_price = 0;       ///< Of the next 24 hours.
  float price_spread = 0;     ///< Their standard deviation.
  float near_price_lead = 0;  ///< How much dearer than that mean the next few hours are.
  float far_price_lead = 0;   ///< The same for the next few days.
  float price_rank = 0;  ///< The hours ahead that are dearer than this one, less the cheaper, over those of a fill.

  // In shares of all stores' usable energy.
  float near_net_load = 0;  ///< Of the next 24 hours.
  float far_net_load = 0;   ///< Of an average day in the next 72.
  float reserve = 0;        ///< What would be needed now to cover the deficits ahead, less a half.

  // How much dirtier than the horizon's mean imports are, as a share of that mean.
  float co2 = 0;
  float co2_ahead = 0;  ///< Over the next 24 hours.
};

/// Means over the horizon.
struct PriceLevels {
  double daily_spread = 0;
  double size = 0;
};

[[nodiscard]] PriceLevels price_levels(const Plant& plant);

/// Whether the grid's emissions are known, and change.
[[nodiscard]] bool has_varying_co2(const Plant& plant);

/// One for each step. They depend on the plant alone, so they are worked out once for all candidates. Means that pass
/// the horizon's end go on from its start; the rank and the reserve look no further than the cycle's close.
[[nodiscard]] std::vector<Outlook> look_ahead(const Plant& plant, const Fleet& fleet, double price_scale);

}  // namespace gridfront::detail::problems::dispatch
