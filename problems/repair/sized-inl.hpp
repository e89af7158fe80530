// Repair for a store whose size is each candidate's own, so that no plan can be made for it in advance.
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

/// Levels count from its floor, and powers are at the bus. Each factor is for a kW over one step.
struct SizedStore {
  Vec power_kw;
  Vec usable_kwh;
  Vec gain;
  Vec drain;
  Vec inverse_gain;
  Vec inverse_drain;

  [[nodiscard]] HWY_INLINE static SizedStore of(Vec power_kw, Vec usable_kwh, Vec gain, Vec drain) {
    return {power_kw, usable_kwh, gain, drain, splat(1) / gain, splat(1) / drain};
  }

  /// The charging power that comes nearest to a level; 0 from above it.
  [[nodiscard]] HWY_INLINE Vec charge_kw(Vec level, Vec up_to) const {
    return clamp((up_to - level) * inverse_gain, zero(), power_kw);
  }
  [[nodiscard]] HWY_INLINE Vec discharge_kw(Vec level, Vec down_to) const {
    return clamp((level - down_to) * inverse_drain, zero(), power_kw);
  }

  /// Positive is charging.
  [[nodiscard]] HWY_INLINE Vec level_change(Vec kw) const { return kw * hn::IfThenElse(kw > zero(), gain, drain); }
  [[nodiscard]] HWY_INLINE Vec after(Vec level, Vec kw) const {
    return clamp(level + level_change(kw), zero(), usable_kwh);
  }
};

}  // namespace gridfront::detail::problems::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
