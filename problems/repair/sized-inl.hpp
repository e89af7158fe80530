// The SIMD model of a storage unit whose size is a decision variable, for the sizing problems. Each lane holds one
// candidate solution with a size of its own, so no RepairPlan can be computed in advance. The caller keeps the unit
// feasible by limiting its power with charge_kw() and discharge_kw().
#if defined(GRIDFRONT_REPAIR_SIZED_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_REPAIR_SIZED_INL
#undef GRIDFRONT_REPAIR_SIZED_INL
#else
#define GRIDFRONT_REPAIR_SIZED_INL
#endif

#include "gridfront/framework/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::HWY_NAMESPACE {

using namespace detail::HWY_NAMESPACE;

/// A level is the energy stored above the minimum state of charge, in kWh. Powers are measured at the bus.
struct SizedStore {
  Vec power_kw;
  Vec usable_kwh;
  Vec gain;   ///< The kWh stored by charging at 1 kW for one step.
  Vec drain;  ///< The kWh removed by discharging at 1 kW for one step.
  Vec inverse_gain;
  Vec inverse_drain;

  [[nodiscard]] HWY_INLINE static SizedStore of(Vec power_kw, Vec usable_kwh, Vec gain, Vec drain) {
    return {power_kw, usable_kwh, gain, drain, splat(1) / gain, splat(1) / drain};
  }

  /// The charging power that brings `level` nearest to `up_to` in one step; 0 if the level is already higher.
  [[nodiscard]] HWY_INLINE Vec charge_kw(Vec level, Vec up_to) const {
    return clamp((up_to - level) * inverse_gain, zero(), power_kw);
  }
  /// The discharging power, as a positive number, that brings `level` nearest to `down_to` in one step.
  [[nodiscard]] HWY_INLINE Vec discharge_kw(Vec level, Vec down_to) const {
    return clamp((level - down_to) * inverse_drain, zero(), power_kw);
  }

  /// `kw` is positive when charging.
  [[nodiscard]] HWY_INLINE Vec level_change(Vec kw) const { return kw * hn::IfThenElse(kw > zero(), gain, drain); }
  /// The level after one step at `kw`.
  [[nodiscard]] HWY_INLINE Vec after(Vec level, Vec kw) const {
    return clamp(level + level_change(kw), zero(), usable_kwh);
  }
};

}  // namespace gridfront::detail::problems::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
