#pragma once

#include <vector>

#include "gridfront/problems/dispatch/plant.hpp"

namespace gridfront {

/// What a policy sees ahead from one step. Prices are midway between the import and the export price.
struct Outlook {
  double mean_price = 0;       ///< Of the next 24 hours.
  double price_spread = 0;     ///< Their standard deviation.
  double near_price_lead = 0;  ///< How much dearer than that mean the next few hours are.
  double far_price_lead = 0;   ///< The same for the next few days.

  // In shares of all stores' usable energy.
  double near_net_load = 0;  ///< Of the next 24 hours.
  double far_net_load = 0;   ///< Of an average day in the next 72.
  double reserve = 0;        ///< What would be needed now to cover the deficits ahead, less a half.
};

/// How much dirtier than the horizon's mean imports are, as a share of that mean.
struct CarbonOutlook {
  double now = 0;
  double ahead = 0;  ///< Over the next 24 hours.
};

/// One for each step, or none if emissions are unknown or never change.
[[nodiscard]] std::vector<CarbonOutlook> look_ahead_at_carbon(const Plant& plant);

/// One for each step. They depend on the plant alone, so they are worked out once for all candidates. Windows that
/// pass the horizon's end go on from its start.
[[nodiscard]] std::vector<Outlook> look_ahead(const Plant& plant, const Fleet& fleet);

}  // namespace gridfront
