#pragma once

#include <vector>

#include "gridfront/problems/components/store.hpp"

namespace gridfront::detail::problems {

/// The levels from which a store can still meet all that lies ahead: separate ranges, in rising order. There are
/// several only where a minimum flow is too coarse to land in the room that is left.
using Envelope = std::vector<Range>;

/// Which way to err when an envelope has too many ranges to keep.
enum class Rounding { outwards, inwards };

/// The levels at a step's start from which some power within `window_kw`, which holds 0, ends the step in `after`.
[[nodiscard]] Envelope envelope_before(const Store& store, const Envelope& after, Range window_kw, Rounding rounding);

/// The part of the envelope within `bounds`. A range that misses them only by `tolerance` still touches.
[[nodiscard]] Envelope within(const Envelope& envelope, Range bounds, double tolerance);

}  // namespace gridfront::detail::problems
