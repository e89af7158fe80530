// Repair for one CHP unit in each lane: it moves a request onto its polygon.
#if defined(GRIDFRONT_REPAIR_CHP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_REPAIR_CHP_INL
#undef GRIDFRONT_REPAIR_CHP_INL
#else
#define GRIDFRONT_REPAIR_CHP_INL
#endif

#include "gridfront/framework/simd/lanes-inl.hpp"
#include "gridfront/problems/components/chp.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::HWY_NAMESPACE {

using namespace detail::HWY_NAMESPACE;

struct ChpPoint {
  Vec electric_kw;
  Vec heat_kw;
};

/// A polygon, and the outputs that the rest of a plant has room for. Where the two do not meet, the polygon wins.
class ChpRoom {
 public:
  HWY_INLINE ChpRoom(const ChpRegion& region, const ChpPoint& least, const ChpPoint& most) : region_(region) {
    const Range electric = region.electric_kw();
    const Range warmth = region.heat_kw();
    low_ = {clamp(least.electric_kw, splat(electric.low), splat(electric.high)), least.heat_kw};
    high_ = {clamp(most.electric_kw, splat(electric.low), splat(electric.high)), most.heat_kw};
    for (const ChpRegion::Edge& edge : region.edges()) {
      if (edge.heat == 0) continue;
      const Vec reach = (splat(edge.limit) - splat(edge.electric) * (edge.electric > 0 ? low_ : high_).electric_kw) /
                        splat(edge.heat);
      if (edge.heat > 0) high_.heat_kw = hn::Min(high_.heat_kw, reach);
      if (edge.heat < 0) low_.heat_kw = hn::Max(low_.heat_kw, reach);
    }
    high_.heat_kw = clamp(high_.heat_kw, splat(warmth.low), splat(warmth.high));
    low_.heat_kw = clamp(low_.heat_kw, splat(warmth.low), high_.heat_kw);
  }

  [[nodiscard]] HWY_INLINE Vec least_heat_kw() const { return low_.heat_kw; }
  [[nodiscard]] HWY_INLINE Vec most_heat_kw() const { return high_.heat_kw; }

  /// The nearest heat first, and then the nearest electric output at that heat.
  [[nodiscard]] HWY_INLINE ChpPoint nearest(const ChpPoint& wanted) const {
    ChpPoint point = {clamp(wanted.electric_kw, low_.electric_kw, high_.electric_kw),
                      clamp(wanted.heat_kw, low_.heat_kw, high_.heat_kw)};
    for (const ChpRegion::Edge& edge : region_.edges()) {
      if (edge.electric == 0) continue;
      const Vec reach = (splat(edge.limit) - splat(edge.heat) * point.heat_kw) * splat(1 / edge.electric);
      point.electric_kw = edge.electric > 0 ? hn::Min(point.electric_kw, reach) : hn::Max(point.electric_kw, reach);
    }
    return point;
  }

 private:
  const ChpRegion& region_;
  ChpPoint low_;
  ChpPoint high_;
};

HWY_INLINE Vec fuel_kw(const ChpFuel& fuel, const ChpPoint& point) {
  return (splat(fuel.a) * point.electric_kw + splat(fuel.b) + splat(fuel.f) * point.heat_kw) * point.electric_kw +
         (splat(fuel.d) * point.heat_kw + splat(fuel.e)) * point.heat_kw + splat(fuel.c);
}

}  // namespace gridfront::detail::problems::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
