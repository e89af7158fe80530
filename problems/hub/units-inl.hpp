// Part of the energy hub's kernel: the state of each type of equipment in one time step, and the reserve, energy
// purchases and expected lost load that follow from that state. Each SIMD lane of a Vec belongs to one candidate.
//
// The kernel is the search's fast simulation. The carriers are electricity and heat. A unit's reserve is the output
// that it could add if another unit failed. `types` has the converters (transformers and furnaces) first, then the
// combined heat and power types, and from HubEquipment::store_index(0) on the stores.
#if defined(GRIDFRONT_HUB_UNITS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_HUB_UNITS_INL
#undef GRIDFRONT_HUB_UNITS_INL
#else
#define GRIDFRONT_HUB_UNITS_INL
#endif

#include <span>

#include "gridfront/problems/hub/model.hpp"
#include "gridfront/problems/repair/chp-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::hub::HWY_NAMESPACE {

using namespace problems::HWY_NAMESPACE;

/// One Vec for each energy carrier.
struct CarrierPair {
  Vec of_electricity;
  Vec of_heat;

  [[nodiscard]] HWY_INLINE Vec& operator[](Carrier carrier) {
    return carrier == electricity ? of_electricity : of_heat;
  }
  [[nodiscard]] HWY_INLINE const Vec& operator[](Carrier carrier) const {
    return carrier == electricity ? of_electricity : of_heat;
  }
};

HWY_INLINE CarrierPair zero_pair() {
  return {zero(), zero()};
}

HWY_INLINE CarrierPair plus(const CarrierPair& a, const CarrierPair& b) {
  return {a[electricity] + b[electricity], a[heat] + b[heat]};
}

/// The state of all units of one type together. Powers are positive when they supply the load.
struct alignas(64) UnitTypeState {
  Vec units;           ///< The number bought.
  CarrierPair min_kw;  ///< The limits of `supply_kw`. A store's limits change with every step.
  CarrierPair max_kw;
  Vec running;  ///< The number that run in this step.
  CarrierPair supply_kw;
  CarrierPair reserve_kw;  ///< The reserve of one running unit.
  Vec level_kwh;           ///< For a store, its energy above the minimum state of charge.

  /// The output of one running unit.
  [[nodiscard]] HWY_INLINE Vec per_unit_kw(Carrier carrier) const {
    return supply_kw[carrier] / hn::Max(running, splat(1));
  }
};

/// The reserve of one combined heat and power (CHP) unit that runs at `point`: its headroom, capped by its ramp limit.
/// For the priority carrier, whose lost load costs more, the unit may move anywhere in its operating polygon. For the
/// other carrier, the unit must keep its priority output constant.
HWY_INLINE CarrierPair chp_reserve_kw(const HubModel& hub, const Chp& chp, const CarrierPair& point) {
  CarrierPair reserve_kw = zero_pair();
  for (const Carrier carrier : carriers)
    reserve_kw[carrier] = hn::Min(splat(chp.ramp_kw[carrier]), splat(chp.output_kw(carrier).high) - point[carrier]);
  const Carrier secondary = hub.priority_carrier() == electricity ? heat : electricity;
  // Each edge is the half-plane electric * E + heat * H <= limit. If raising the secondary output approaches an edge,
  // that output can rise by at most the edge's slack divided by the output's coefficient.
  for (const ChpRegion::Edge& edge : chp.region.edges()) {
    const double slope = secondary == heat ? edge.heat : edge.electric;
    if (slope > 0)
      reserve_kw[secondary] =
          hn::Min(reserve_kw[secondary],
                  (splat(edge.limit) - splat(edge.electric) * point[electricity] - splat(edge.heat) * point[heat]) *
                      splat(1 / slope));
  }
  return {hn::Max(reserve_kw[electricity], zero()), hn::Max(reserve_kw[heat], zero())};
}

/// The power that is bought in this step: from the grid at [electricity], and as gas at [heat].
inline CarrierPair purchased_kw(const HubModel& hub, std::span<const UnitTypeState> types) {
  CarrierPair bought_kw = zero_pair();
  for (std::size_t i = 0; i < hub.converters.size(); ++i) {
    const Converter& unit = hub.converters[i];
    bought_kw[unit.carrier] = bought_kw[unit.carrier] + types[i].supply_kw[unit.carrier] * splat(1 / unit.efficiency);
  }
  for (std::size_t i = 0; i < hub.chps.size(); ++i) {
    const UnitTypeState& type = types[hub.chp_index(i)];
    bought_kw[heat] = bought_kw[heat] +
                      type.running * fuel_kw(hub.chps[i].fuel, {type.per_unit_kw(electricity), type.per_unit_kw(heat)});
  }
  return bought_kw;
}

/// The expected load lost through single-unit (N-1) outages. It is the sum over running units of outage rate * max(0,
/// the unit's output - the reserve of all other units). Stores neither fail nor provide reserve.
inline Vec expected_loss_kw(const HubModel& hub, std::span<const UnitTypeState> types, Carrier carrier) {
  Vec reserve_kw = zero();
  for (std::size_t i = 0; i < hub.store_index(0); ++i)
    reserve_kw = reserve_kw + types[i].running * types[i].reserve_kw[carrier];
  // The running units of a type are alike, so their terms are summed at once: `supply_kw` is their total output.
  Vec loss_kw = zero();
  for (std::size_t i = 0; i < hub.store_index(0); ++i) {
    const UnitTypeState& type = types[i];
    loss_kw =
        loss_kw + splat(hub.type(i).outage_rate) *
                      hn::Max(type.supply_kw[carrier] - type.running * (reserve_kw - type.reserve_kw[carrier]), zero());
  }
  return loss_kw;
}

}  // namespace gridfront::detail::problems::hub::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
