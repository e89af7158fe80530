// Backward reachable sets of a storage unit's level, the energy or water that it holds. Repair, which makes requested
// powers feasible, keeps the level inside these sets so that no later limit becomes impossible to meet. The sets are
// computed once, from the last step to the first (plan.hpp). Repair's forward pass then follows them step by step.
#pragma once

#include <vector>

#include "gridfront/problems/components/store.hpp"

namespace gridfront::detail::problems {

/// The levels from which a store can still meet all later limits, including the return to its initial level at the end
/// of a cycle, such as a day. The ranges are disjoint and in rising order. There are several only if a pump or a
/// turbine has a minimum flow, which moves the level in jumps too large to land in the range that is allowed.
using Envelope = std::vector<Range>;

/// How to approximate an envelope that has too many ranges: by a superset (outwards) or a subset (inwards).
enum class Rounding { outwards, inwards };

/// Envelopes are computed to Store::level_tolerance() over this number. That is well inside the error that repair's
/// forward pass accepts, so the forward pass can always follow them.
inline constexpr int envelope_tolerance_divisor = 16;

/// One step of the backward recursion: the levels at a step's start from which some power in `window_kw` ends the step
/// inside `after`. `window_kw` is the range of powers allowed, positive when charging, and must contain 0.
[[nodiscard]] Envelope envelope_before(const Store& store, const Envelope& after, Range window_kw, Rounding rounding);

/// The intersection of the envelope with `bounds`. A range that misses the bounds by at most `tolerance` is kept, as
/// the nearest bound.
[[nodiscard]] Envelope within(const Envelope& envelope, Range bounds, double tolerance);

}  // namespace gridfront::detail::problems
