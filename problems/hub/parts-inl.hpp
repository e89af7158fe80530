// A hub's equipment in SIMD lanes: what it feeds in, and what it then buys and risks.
#if defined(GRIDFRONT_HUB_PARTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_HUB_PARTS_INL
#undef GRIDFRONT_HUB_PARTS_INL
#else
#define GRIDFRONT_HUB_PARTS_INL
#endif

#include <span>

#include "gridfront/problems/hub/model.hpp"
#include "gridfront/problems/repair/chp-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::hub::HWY_NAMESPACE {

using namespace problems::HWY_NAMESPACE;

struct Pair {
  Vec of_electricity;
  Vec of_heat;

  [[nodiscard]] HWY_INLINE Vec& operator[](Carrier carrier) {
    return carrier == electricity ? of_electricity : of_heat;
  }
  [[nodiscard]] HWY_INLINE const Vec& operator[](Carrier carrier) const {
    return carrier == electricity ? of_electricity : of_heat;
  }
};

HWY_INLINE Pair nothing() {
  return {zero(), zero()};
}

HWY_INLINE Pair plus(const Pair& a, const Pair& b) {
  return {a[electricity] + b[electricity], a[heat] + b[heat]};
}

/// All units of one type.
struct alignas(64) PartLanes {
  Vec units;
  Pair least_kw;  ///< What they could feed in together; for a store, in this step.
  Pair most_kw;
  Vec running;  ///< This and the rest are of this step.
  Pair fed_kw;
  Pair reserve_kw;  ///< Of each that runs.
  Vec level;

  [[nodiscard]] HWY_INLINE Vec each_kw(Carrier carrier) const { return fed_kw[carrier] / hn::Max(running, splat(1)); }
};

/// For the dearer carrier it may go anywhere in its polygon; for the other, it holds the dearer one.
HWY_INLINE Pair chp_reserve_kw(const HubModel& hub, const Chp& chp, const Pair& point) {
  Pair reserve_kw = nothing();
  for (const Carrier carrier : carriers)
    reserve_kw[carrier] = hn::Min(splat(chp.ramp_kw[carrier]), splat(chp.output_kw(carrier).high) - point[carrier]);
  const Carrier cheaper = hub.dearer() == electricity ? heat : electricity;
  for (const ChpRegion::Edge& edge : chp.region.edges()) {
    const double slope = cheaper == heat ? edge.heat : edge.electric;
    if (slope > 0)
      reserve_kw[cheaper] =
          hn::Min(reserve_kw[cheaper],
                  (splat(edge.limit) - splat(edge.electric) * point[electricity] - splat(edge.heat) * point[heat]) *
                      splat(1 / slope));
  }
  return {hn::Max(reserve_kw[electricity], zero()), hn::Max(reserve_kw[heat], zero())};
}

inline Pair bought(const HubModel& hub, std::span<const PartLanes> parts) {
  Pair bought_kw = nothing();
  for (std::size_t i = 0; i < hub.converters.size(); ++i) {
    const Converter& unit = hub.converters[i];
    bought_kw[unit.carrier] = bought_kw[unit.carrier] + parts[i].fed_kw[unit.carrier] * splat(1 / unit.efficiency);
  }
  for (std::size_t i = 0; i < hub.chps.size(); ++i) {
    const PartLanes& part = parts[hub.chp_part(i)];
    bought_kw[heat] =
        bought_kw[heat] + part.running * fuel_kw(hub.chps[i].fuel, {part.each_kw(electricity), part.each_kw(heat)});
  }
  return bought_kw;
}

/// Over the outage of each unit alone: its rate times what the others' reserve does not make up.
inline Vec expected_loss_kw(const HubModel& hub, std::span<const PartLanes> parts, Carrier carrier) {
  Vec reserve_kw = zero();
  for (std::size_t i = 0; i < hub.store_part(0); ++i)
    reserve_kw = reserve_kw + parts[i].running * parts[i].reserve_kw[carrier];
  Vec loss_kw = zero();
  for (std::size_t i = 0; i < hub.store_part(0); ++i) {
    const PartLanes& part = parts[i];
    loss_kw =
        loss_kw + splat(hub.part(i).outage_rate) *
                      hn::Max(part.fed_kw[carrier] - part.running * (reserve_kw - part.reserve_kw[carrier]), zero());
  }
  return loss_kw;
}

}  // namespace gridfront::detail::problems::hub::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
