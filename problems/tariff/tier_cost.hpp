// What an amount of energy or power costs under tiers. `scale` multiplies the tiers' limits, as for part of a month.
#pragma once

#include <algorithm>

#include "gridfront/problems/tariff/tariff.hpp"

namespace gridfront::detail::problems {

/// What the amount costs beyond the first tier's price. It is negative where prices fall.
[[nodiscard]] inline double tier_surcharge(const PriceTiers& tiers, double amount, double scale) {
  double surcharge = 0;
  for (std::size_t tier = 1; tier < tiers.size(); ++tier)
    surcharge += (tiers[tier].price - tiers[tier - 1].price) * std::max(0.0, amount - scale * tiers[tier].from);
  return surcharge;
}

[[nodiscard]] inline double tier_cost(const PriceTiers& tiers, double amount, double scale) {
  return tiers.front().price * amount + tier_surcharge(tiers, amount, scale);
}

/// The price of one unit more.
[[nodiscard]] inline double marginal_tier_price(const PriceTiers& tiers, double amount, double scale) {
  std::size_t tier = 0;
  while (tier + 1 < tiers.size() && scale * tiers[tier + 1].from <= amount) ++tier;
  return tiers[tier].price;
}

}  // namespace gridfront::detail::problems
