// Part of the energy hub's kernel (its fast simulation): the operating rules for combined heat and power (CHP) units
// and for stores. They apply in the policy encoding, in which a candidate solution sets the rules' parameters instead
// of every output. Each SIMD lane of a Vec belongs to one candidate.
#if defined(GRIDFRONT_HUB_POLICY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_HUB_POLICY_INL
#undef GRIDFRONT_HUB_POLICY_INL
#else
#define GRIDFRONT_HUB_POLICY_INL
#endif

#include <cmath>
#include <vector>

#include "gridfront/problems/hub/model.hpp"
#include "gridfront/problems/repair/chp-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::hub::HWY_NAMESPACE {

using namespace problems::HWY_NAMESPACE;

/// A floor on divisors that may be 0. It avoids 0 / 0, and is too small to affect any real quantity.
inline constexpr double min_divisor = 1e-100;

/// The economic dispatch of one CHP unit in one step: it finds the operating point that minimises the net cost, which
/// is the cost of fuel less the value of the outputs. The candidate's parameters set those values. Values and prices
/// are per kWh. `room` is the set of outputs that both the unit and the rest of the hub allow.
struct ChpEconomics {
  Vec electric_value;
  Vec heat_value;
  Vec useful_heat_kw;  ///< Any heat that the unit makes beyond this is dumped, and has no value.
  Vec gas_price;

  [[nodiscard]] HWY_INLINE Vec net_cost(const ChpFuel& fuel, const ChpPoint& point) const {
    return gas_price * fuel_kw(fuel, point) - electric_value * point.electric_kw -
           heat_value * hn::Min(point.heat_kw, useful_heat_kw);
  }

  /// The cheapest point with a given heat output H. With the fuel curve of ChpFuel, the net cost is stationary at the
  /// electric output E = (electric_value / gas_price - b - f H) / (2 a), which is then clamped to the feasible region.
  [[nodiscard]] HWY_INLINE ChpPoint best_at(const ChpFuel& fuel, const ChpFeasibleSet& room, Vec heat_kw) const {
    const Vec margin = electric_value - gas_price * (splat(fuel.b) + splat(fuel.f) * heat_kw);
    return room.nearest({margin / hn::Max(splat(2 * fuel.a) * gas_price, splat(min_divisor)), heat_kw});
  }

  /// The cheapest feasible point. The net cost is convex in the heat output, so bisection on the sign of its slope
  /// finds the minimum.
  [[nodiscard]] ChpPoint cheapest(const ChpFuel& fuel, const ChpFeasibleSet& room) const {
    // Each round costs two evaluations. Eight rounds locate the heat output within 1/256 of its range.
    constexpr int bisection_rounds = 8;
    // The finite-difference step, as a share of the interval: small, yet well above rounding error.
    constexpr double slope_step = 1e-3;
    Vec low = room.min_heat_kw();
    Vec high = room.max_heat_kw();
    for (int round = 0; round < bisection_rounds; ++round) {
      const Vec middle = (low + high) * splat(0.5);
      const Mask falls = net_cost(fuel, best_at(fuel, room, middle + (high - low) * splat(slope_step))) <
                         net_cost(fuel, best_at(fuel, room, middle));
      low = hn::IfThenElse(falls, middle, low);
      high = hn::IfThenElse(falls, high, middle);
    }
    const Mask higher_wins = net_cost(fuel, best_at(fuel, room, high)) < net_cost(fuel, best_at(fuel, room, low));
    return best_at(fuel, room, hn::IfThenElse(higher_wins, high, low));
  }
};

/// Returns each value's z-score within its own calendar day: (value - mean) / standard deviation. A day on which the
/// series is constant gets zeros.
inline std::vector<double> daily_z_scores(const std::vector<double>& series, const HubDay& day) {
  // A standard deviation below 1e-9 of the mean is treated as rounding error.
  constexpr double min_relative_variance = 1e-18;
  std::vector<double> scores(series.size());
  // Each round handles one calendar day, the steps from `first` up to but not including `end`.
  for (std::size_t first = 0, end = 1; first < series.size(); first = end++) {
    while (!day.ends_cycle(end - 1)) ++end;
    const auto count = static_cast<double>(end - first);
    double mean = 0;
    double variance = 0;
    for (std::size_t step = first; step < end; ++step) mean += series[step] / count;
    for (std::size_t step = first; step < end; ++step)
      variance += (series[step] - mean) * (series[step] - mean) / count;
    for (std::size_t step = first; step < end && variance > min_relative_variance * mean * mean; ++step)
      scores[step] = (series[step] - mean) / std::sqrt(variance);
  }
  return scores;
}

/// The rule by which a store charges when the price and the load of its carrier (electricity or heat) are low for the
/// day, and discharges when they are high. The signal is bias - price_weight * price_score - load_weight * load_score,
/// where the scores come from daily_z_scores().
struct alignas(64) StorePolicy {
  Vec bias;
  Vec price_weight;
  Vec load_weight;
  Vec dead_band;

  /// The requested charging power as a share of the rated power: the signal, moved towards 0 by the dead band. A
  /// negative share asks for discharging.
  [[nodiscard]] HWY_INLINE Vec charging_share(double price_score, double load_score) const {
    const Vec signal = bias - price_weight * splat(price_score) - load_weight * splat(load_score);
    return signal - clamp(signal, hn::Neg(dead_band), dead_band);
  }
};

}  // namespace gridfront::detail::problems::hub::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
