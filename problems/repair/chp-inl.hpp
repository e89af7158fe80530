// Repair for a combined heat and power (CHP) unit: moves a requested output into the unit's feasible operating region.
// Each SIMD lane holds one candidate solution.
//
// The region is a convex polygon in the plane of electric output E and heat output H. Each of its edges is a
// half-plane, edge.electric * E + edge.heat * H <= edge.limit, and the polygon is the set of points that satisfy them
// all.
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

/// One unit's two outputs, (E, H).
struct ChpPoint {
  Vec electric_kw;
  Vec heat_kw;
};

/// The intersection of a unit's operating polygon with the bounds, `lower` and `upper`, that the rest of the plant puts
/// on its outputs. If the intersection is empty, the polygon is respected and the bounds are not.
class ChpFeasibleSet {
 public:
  HWY_INLINE ChpFeasibleSet(const ChpRegion& region, const ChpPoint& lower, const ChpPoint& upper) : region_(region) {
    const Range electric = region.electric_kw();
    const Range heat = region.heat_kw();
    low_ = {clamp(lower.electric_kw, splat(electric.low), splat(electric.high)), lower.heat_kw};
    high_ = {clamp(upper.electric_kw, splat(electric.low), splat(electric.high)), upper.heat_kw};
    // Narrows the range of H to the values at which some allowed E lies in the polygon. Each edge is solved for H at
    // the end of E's range that leaves most slack. That is an upper bound if edge.heat > 0, and otherwise a lower
    // bound.
    for (const ChpRegion::Edge& edge : region.edges()) {
      if (edge.heat == 0) continue;
      const Vec bound = (splat(edge.limit) - splat(edge.electric) * (edge.electric > 0 ? low_ : high_).electric_kw) /
                        splat(edge.heat);
      if (edge.heat > 0) high_.heat_kw = hn::Min(high_.heat_kw, bound);
      if (edge.heat < 0) low_.heat_kw = hn::Max(low_.heat_kw, bound);
    }
    high_.heat_kw = clamp(high_.heat_kw, splat(heat.low), splat(heat.high));
    low_.heat_kw = clamp(low_.heat_kw, splat(heat.low), high_.heat_kw);
  }

  [[nodiscard]] HWY_INLINE Vec min_heat_kw() const { return low_.heat_kw; }
  [[nodiscard]] HWY_INLINE Vec max_heat_kw() const { return high_.heat_kw; }

  /// Clamps the heat output first, and then the electric output at that heat. This is not a Euclidean projection.
  [[nodiscard]] HWY_INLINE ChpPoint nearest(const ChpPoint& wanted) const {
    ChpPoint point = {clamp(wanted.electric_kw, low_.electric_kw, high_.electric_kw),
                      clamp(wanted.heat_kw, low_.heat_kw, high_.heat_kw)};
    // With H fixed, each edge is solved for E: an upper bound if edge.electric > 0, and otherwise a lower bound.
    for (const ChpRegion::Edge& edge : region_.edges()) {
      if (edge.electric == 0) continue;
      const Vec bound = (splat(edge.limit) - splat(edge.heat) * point.heat_kw) * splat(1 / edge.electric);
      point.electric_kw = edge.electric > 0 ? hn::Min(point.electric_kw, bound) : hn::Max(point.electric_kw, bound);
    }
    return point;
  }

 private:
  const ChpRegion& region_;
  ChpPoint low_;  ///< With `high_`, the bounds on each output, after narrowing by the polygon.
  ChpPoint high_;
};

/// The fuel input of one running unit. It is the SIMD form of ChpFuel::at.
HWY_INLINE Vec fuel_kw(const ChpFuel& fuel, const ChpPoint& point) {
  return (splat(fuel.a) * point.electric_kw + splat(fuel.b) + splat(fuel.f) * point.heat_kw) * point.electric_kw +
         (splat(fuel.d) * point.heat_kw + splat(fuel.e)) * point.heat_kw + splat(fuel.c);
}

}  // namespace gridfront::detail::problems::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
