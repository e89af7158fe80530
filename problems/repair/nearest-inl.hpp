// For one store in one step: the power nearest to a wanted one that keeps the level in its envelope.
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
  Vec level;  ///< After the step, if the envelope is within reach.
};

/// For a power that can vary smoothly within the window. `kept` is the level after self-discharge. A wanted power
/// that misses only by rounding is returned as it is; if the envelope is out of reach, the result comes closest.
template <class Response>
HWY_INLINE Fitted fit_within(const Response& response, Vec kept, Vec wanted_kw, const PowerLimits& window,
                             Range envelope, double tolerance) {
  const Vec kw = clamp(wanted_kw, window.low_kw, window.high_kw);
  const Vec reached = kept + response.level_change(kw);
  const Vec allowed = clamp(reached, splat(envelope.low), splat(envelope.high));
  const Mask outside = hn::Abs(allowed - reached) > splat(tolerance);
  if (!std::is_same_v<Response, LinearResponse> && !any(outside))
    return {kw, allowed};  // A line costs less than a branch.
  return {hn::IfThenElse(outside, clamp(response.power_kw(allowed - kept), window.low_kw, window.high_kw), kw),
          allowed};
}

/// One mode of a store, as a response that goes on smoothly below its minimum. `sign` is -1 for discharging.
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

/// The best of the powers offered so far: the one that misses the envelope least, then the nearest to what is wanted.
class Choice {
 public:
  HWY_INLINE Choice(const Store& store, Vec wanted_kw)
      : store_(store), wanted_kw_(wanted_kw), kw_(zero()), miss_(splat(never)), distance_kw_(splat(never)) {}

  HWY_INLINE void offer(Mask possible, Vec kw, Vec reached, Range envelope) {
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

  /// Where no power can do better that is at least this far from what is wanted.
  [[nodiscard]] HWY_INLINE Mask beats(Vec distance_kw) const {
    return hn::And(miss_ == zero(), distance_kw_ <= distance_kw);
  }

  [[nodiscard]] HWY_INLINE Vec kw() const { return kw_; }

 private:
  static constexpr double never = std::numeric_limits<double>::infinity();

  const Store& store_;
  Vec wanted_kw_;
  Vec kw_;
  Vec miss_;
  Vec distance_kw_;
};

HWY_INLINE void offer_mode(const Store& store, const ModeResponse& response, Vec kept, Vec wanted_kw,
                           const PowerLimits& part, Range envelope, Choice& choice) {
  const Mask possible = hn::AndNot(choice.beats(hn::Abs(clamp(wanted_kw, part.low_kw, part.high_kw) - wanted_kw)),
                                   part.low_kw <= part.high_kw);
  if (!any(possible)) return;
  const Vec kw = fit_within(response, kept, wanted_kw, part, envelope, store.level_tolerance()).kw;
  choice.offer(possible, kw, kept + response.level_change(kw), envelope);
}

/// For a store with a minimum power: tries standing still and both modes, for each range of the envelope.
HWY_INLINE Vec nearest_stepped(const Store& store, Vec kept, Vec wanted_kw, const PowerLimits& window,
                               std::span<const Range> envelope) {
  wanted_kw = clamp(wanted_kw, window.low_kw, window.high_kw);
  const PowerLimits charging{hn::Max(window.low_kw, splat(store.charge.min_kw())), window.high_kw};
  const PowerLimits discharging{window.low_kw, hn::Min(window.high_kw, splat(-store.discharge.min_kw()))};
  Choice choice(store, wanted_kw);
  for (const Range& range : envelope) {
    choice.offer(hn::And(window.low_kw <= zero(), window.high_kw >= zero()), zero(), kept, range);
    offer_mode(store, {store.charge, 1}, kept, wanted_kw, charging, range, choice);
    offer_mode(store, {store.discharge, -1}, kept, wanted_kw, discharging, range, choice);
  }
  return choice.kw();
}

}  // namespace gridfront::detail::problems::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
