// SIMD evaluation of a storage unit's curves, with one candidate solution in each lane. A "response" converts between a
// Store's power at the bus and the change in its level (its stored energy or water) over one step. Both are positive
// when charging. The simulations take either kind of response as a template argument.
#if defined(GRIDFRONT_COMPONENTS_STORE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_COMPONENTS_STORE_INL
#undef GRIDFRONT_COMPONENTS_STORE_INL
#else
#define GRIDFRONT_COMPONENTS_STORE_INL
#endif

#include "gridfront/framework/simd/lanes-inl.hpp"
#include "gridfront/problems/components/store.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::HWY_NAMESPACE {

using namespace detail::HWY_NAMESPACE;

/// Like Curve::at, except that it extrapolates the first and last pieces beyond the curve's ends.
HWY_INLINE Vec interpolate(const Curve& curve, Vec x) {
  auto piece = curve.pieces().begin();
  Vec y = splat(piece->y) + (x - splat(piece->x)) * splat(piece->slope);
  while (++piece != curve.pieces().end()) {
    const Mask beyond = x > splat(piece->x);
    if (!any(beyond)) break;
    y = hn::IfThenElse(beyond, splat(piece->y) + (x - splat(piece->x)) * splat(piece->slope), y);
  }
  return y;
}

/// The response of any store, by interpolation on its charging and discharging curves.
struct CurvedResponse {
  const Store& store;

  /// Joins two curves of unsigned values into one signed function: up(x) for x > 0, -down(-x) for x < 0, and 0 at 0.
  HWY_INLINE static Vec either_way(const Curve& up, const Curve& down, Vec x) {
    return hn::IfThenElse(x > zero(), interpolate(up, x),
                          hn::IfThenElseZero(x < zero(), hn::Neg(interpolate(down, hn::Neg(x)))));
  }
  [[nodiscard]] HWY_INLINE Vec level_change(Vec kw) const {
    return either_way(store.charge.level_by_kw, store.discharge.level_by_kw, kw);
  }
  [[nodiscard]] HWY_INLINE Vec power_kw(Vec change) const {
    return either_way(store.charge.kw_by_level, store.discharge.kw_by_level, change);
  }
};

/// The faster response of a store for which is_linear() holds: one slope for charging, and one for discharging.
class LinearResponse {
 public:
  explicit LinearResponse(const Store& store)
      : gain_(store.charge.level_by_kw.pieces().front().slope),
        drain_(store.discharge.level_by_kw.pieces().front().slope),
        inverse_gain_(store.charge.kw_by_level.pieces().front().slope),
        inverse_drain_(store.discharge.kw_by_level.pieces().front().slope) {}

  [[nodiscard]] HWY_INLINE Vec level_change(Vec kw) const {
    return kw * hn::IfThenElse(kw > zero(), splat(gain_), splat(drain_));
  }
  [[nodiscard]] HWY_INLINE Vec power_kw(Vec change) const {
    return change * hn::IfThenElse(change > zero(), splat(inverse_gain_), splat(inverse_drain_));
  }

 private:
  double gain_;   ///< The level gained in a step for each kW of charging.
  double drain_;  ///< The level lost in a step for each kW of discharging.
  double inverse_gain_;
  double inverse_drain_;
};

}  // namespace gridfront::detail::problems::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
