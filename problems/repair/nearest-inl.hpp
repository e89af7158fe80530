// The core of repair, which turns the powers requested of storage units into feasible ones. For one unit in one time
// step, it finds the power nearest to the request that keeps the unit's level (its stored energy or water) in its
// envelope, the set of levels from which all later limits can still be met (see envelope.hpp).
//
// Each SIMD lane holds one candidate solution. Powers are positive when charging. `window` is the range of powers
// allowed, and `kept` is the level that the step's self-discharge leaves before any power is applied. A `response`
// converts between a power and the change of level that it causes (see store-inl.hpp).
#if defined(GRIDFRONT_REPAIR_NEAREST_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_REPAIR_NEAREST_INL
#undef GRIDFRONT_REPAIR_NEAREST_INL
#else
#define GRIDFRONT_REPAIR_NEAREST_INL
#endif

#include <limits>
#include <span>
#include <type_traits>

#include "gridfront/problems/components/store-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::HWY_NAMESPACE {

using namespace detail::HWY_NAMESPACE;

struct PowerLimits {
  Vec low_kw;
  Vec high_kw;
};

struct Fitted {
  Vec kw;
  Vec level;  ///< The level after the step. Valid only if the envelope is within reach.
};

/// Finds the nearest power for a store that can run at any power in the window. A request that misses the envelope by
/// at most `tolerance` is left unchanged. If the envelope is out of reach, the result is the power that comes closest.
template <class Response>
HWY_INLINE Fitted fit_within(const Response& response, Vec kept, Vec wanted_kw, const PowerLimits& window,
                             Range envelope, double tolerance) {
  const Vec kw = clamp(wanted_kw, window.low_kw, window.high_kw);
  const Vec reached = kept + response.level_change(kw);
  const Vec allowed = clamp(reached, splat(envelope.low), splat(envelope.high));
  const Mask outside = hn::Abs(allowed - reached) > splat(tolerance);
  // Inverting a linear response costs less than a branch, so only curves take this shortcut.
  if (!std::is_same_v<Response, LinearResponse> && !any(outside)) return {kw, allowed};
  return {hn::IfThenElse(outside, clamp(response.power_kw(allowed - kept), window.low_kw, window.high_kw), kw),
          allowed};
}

/// Converts between signed power and change of level for one mode, whose curve is extrapolated below its minimum power.
/// `sign` is 1 for charging and -1 for discharging.
struct ModeResponse {
  const Mode& mode;
  double sign;

  [[nodiscard]] HWY_INLINE Vec level_change(Vec kw) const {
    return splat(sign) * interpolate(mode.level_by_kw, splat(sign) * kw);
  }
  [[nodiscard]] HWY_INLINE Vec power_kw(Vec change) const {
    return splat(sign) * interpolate(mode.kw_by_level, splat(sign) * change);
  }
};

/// Keeps the best of the powers considered so far: the one that misses the envelope least and, among equals, is nearest
/// to the request. A power that takes the level out of the store's bounds is never kept.
class BestPower {
 public:
  HWY_INLINE BestPower(const Store& store, Vec wanted_kw)
      : store_(store), wanted_kw_(wanted_kw), kw_(zero()), miss_(splat(infinite)), distance_kw_(splat(infinite)) {}

  /// Offers the power `kw`, which ends the step at the level `reached`, in the lanes in which `possible` is set.
  HWY_INLINE void consider(Mask possible, Vec kw, Vec reached, Range envelope) {
    const Vec tolerance = splat(store_.level_tolerance());
    const Vec outside = hn::Max(splat(envelope.low) - reached, reached - splat(envelope.high));
    const Vec miss = hn::IfThenElseZero(outside > tolerance, outside);
    const Vec distance_kw = hn::Abs(kw - wanted_kw_);
    const Mask fits = hn::Max(splat(store_.levels.low) - reached, reached - splat(store_.levels.high)) <= tolerance;
    const Mask better = hn::Or(miss < miss_, hn::And(miss == miss_, distance_kw < distance_kw_));
    const Mask taken = hn::And(hn::And(possible, fits), better);
    kw_ = hn::IfThenElse(taken, kw, kw_);
    miss_ = hn::IfThenElse(taken, miss, miss_);
    distance_kw_ = hn::IfThenElse(taken, distance_kw, distance_kw_);
  }

  /// The lanes in which no power at `distance_kw` or more from the request can improve on the best so far.
  [[nodiscard]] HWY_INLINE Mask beats(Vec distance_kw) const {
    return hn::And(miss_ == zero(), distance_kw_ <= distance_kw);
  }

  [[nodiscard]] HWY_INLINE Vec kw() const { return kw_; }

 private:
  static constexpr double infinite = std::numeric_limits<double>::infinity();

  const Store& store_;
  Vec wanted_kw_;
  Vec kw_;
  Vec miss_;         ///< How far the level at `kw_` lies outside the envelope.
  Vec distance_kw_;  ///< How far `kw_` is from the request.
};

/// Offers `best` the nearest power of one mode, charging or discharging. `part` is the part of the window in which that
/// mode can run. Lanes in which `part` is empty, or cannot improve on `best`, are skipped.
HWY_INLINE void consider_mode(const Store& store, const ModeResponse& response, Vec kept, Vec wanted_kw,
                              const PowerLimits& part, Range envelope, BestPower& best) {
  const Mask possible = hn::AndNot(best.beats(hn::Abs(clamp(wanted_kw, part.low_kw, part.high_kw) - wanted_kw)),
                                   part.low_kw <= part.high_kw);
  if (!any(possible)) return;
  const Vec kw = fit_within(response, kept, wanted_kw, part, envelope, store.level_tolerance()).kw;
  best.consider(possible, kw, kept + response.level_change(kw), envelope);
}

/// Finds the nearest power for a store with a minimum power, by trying idling, charging and discharging for each range
/// of the envelope.
HWY_INLINE Vec nearest_with_minimum(const Store& store, Vec kept, Vec wanted_kw, const PowerLimits& window,
                                    std::span<const Range> envelope) {
  wanted_kw = clamp(wanted_kw, window.low_kw, window.high_kw);
  const PowerLimits charging{hn::Max(window.low_kw, splat(store.charge.min_kw())), window.high_kw};
  const PowerLimits discharging{window.low_kw, hn::Min(window.high_kw, splat(-store.discharge.min_kw()))};
  BestPower best(store, wanted_kw);
  for (const Range& range : envelope) {
    best.consider(hn::And(window.low_kw <= zero(), window.high_kw >= zero()), zero(), kept, range);
    consider_mode(store, {store.charge, 1}, kept, wanted_kw, charging, range, best);
    consider_mode(store, {store.discharge, -1}, kept, wanted_kw, discharging, range, best);
  }
  return best.kw();
}

}  // namespace gridfront::detail::problems::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
