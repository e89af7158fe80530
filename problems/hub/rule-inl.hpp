// The compact encoding's choices for a hub, in SIMD lanes.
#if defined(GRIDFRONT_HUB_RULE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_HUB_RULE_INL
#undef GRIDFRONT_HUB_RULE_INL
#else
#define GRIDFRONT_HUB_RULE_INL
#endif

#include <cmath>
#include <vector>

#include "gridfront/problems/hub/model.hpp"
#include "gridfront/problems/repair/chp-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::hub::HWY_NAMESPACE {

using namespace problems::HWY_NAMESPACE;

/// What a step's outputs are worth, and what its gas costs, per kWh.
struct ChpMarket {
  Vec electric_worth;
  Vec heat_worth;
  Vec useful_heat_kw;  ///< Of one unit; any more is dumped.
  Vec gas_price;

  [[nodiscard]] HWY_INLINE Vec net_cost(const ChpFuel& fuel, const ChpPoint& point) const {
    return gas_price * fuel_kw(fuel, point) - electric_worth * point.electric_kw -
           heat_worth * hn::Min(point.heat_kw, useful_heat_kw);
  }

  [[nodiscard]] HWY_INLINE ChpPoint best_at(const ChpFuel& fuel, const ChpRoom& room, Vec heat_kw) const {
    const Vec margin = electric_worth - gas_price * (splat(fuel.b) + splat(fuel.f) * heat_kw);
    return room.nearest({margin / hn::Max(splat(2 * fuel.a) * gas_price, splat(1e-100)), heat_kw});
  }

  /// The net cost is convex in the heat, so halving finds its least.
  [[nodiscard]] ChpPoint cheapest(const ChpFuel& fuel, const ChpRoom& room) const {
    Vec low = room.least_heat_kw();
    Vec high = room.most_heat_kw();
    for (int round = 0; round < 8; ++round) {
      const Vec middle = (low + high) * splat(0.5);
      const Mask falls = net_cost(fuel, best_at(fuel, room, middle + (high - low) * splat(1e-3))) <
                         net_cost(fuel, best_at(fuel, room, middle));
      low = hn::IfThenElse(falls, middle, low);
      high = hn::IfThenElse(falls, high, middle);
    }
    const Mask higher_wins = net_cost(fuel, best_at(fuel, room, high)) < net_cost(fuel, best_at(fuel, room, low));
    return best_at(fuel, room, hn::IfThenElse(higher_wins, high, low));
  }
};

/// How far a series lies from its mean over one day, in its deviations that day.
inline std::vector<double> daily_scores(const std::vector<double>& series, const HubDay& day) {
  std::vector<double> scores(series.size());
  for (std::size_t first = 0, end = 1; first < series.size(); first = end++) {
    while (!day.closes(end - 1)) ++end;
    const auto count = static_cast<double>(end - first);
    double mean = 0;
    double variance = 0;
    for (std::size_t step = first; step < end; ++step) mean += series[step] / count;
    for (std::size_t step = first; step < end; ++step)
      variance += (series[step] - mean) * (series[step] - mean) / count;
    for (std::size_t step = first; step < end && variance > 1e-18 * mean * mean; ++step)
      scores[step] = (series[step] - mean) / std::sqrt(variance);
  }
  return scores;
}

/// A store charges where its carrier's price and load are low for that day, in shares of its power.
struct alignas(64) StoreRule {
  Vec lean;
  Vec by_price;
  Vec by_load;
  Vec dead_band;

  [[nodiscard]] HWY_INLINE Vec charging_share(double price_score, double load_score) const {
    const Vec urge = lean - by_price * splat(price_score) - by_load * splat(load_score);
    return urge - clamp(urge, hn::Neg(dead_band), dead_band);
  }
};

}  // namespace gridfront::detail::problems::hub::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
