#include "gridfront/problems/repair/envelope.hpp"

#include <algorithm>

namespace gridfront::detail::problems {
namespace {

/// Bounds time and memory, since a fixed-speed pump and a fixed-speed turbine can split an envelope without end.
constexpr std::size_t max_ranges = 64;

/// The possible changes of level in a step: 0, and a range for each mode whose minimum power fits in the window.
std::vector<Range> possible_changes(const Store& store, Range window_kw) {
  std::vector<Range> changes = {{0, 0}};
  if (window_kw.high >= store.charge.min_kw()) {
    changes.push_back({store.charge.level_by_kw.first().y, store.charge.level_by_kw.at(window_kw.high)});
  }
  if (-window_kw.low >= store.discharge.min_kw()) {
    changes.push_back({-store.discharge.level_by_kw.at(-window_kw.low), -store.discharge.level_by_kw.first().y});
  }
  return changes;
}

Envelope merged(Envelope ranges, double tolerance) {
  std::ranges::sort(ranges, {}, &Range::low);
  Envelope envelope;
  for (const Range& range : ranges) {
    if (!envelope.empty() && range.low <= envelope.back().high + tolerance) {
      envelope.back().high = std::max(envelope.back().high, range.high);
    } else {
      envelope.push_back(range);
    }
  }
  return envelope;
}

/// Merges or drops the ranges farthest from the initial level. The nearest stay exact, as a store can idle there.
void limit_ranges(Envelope& envelope, double initial, Rounding rounding) {
  while (envelope.size() > max_ranges) {
    const bool lowest = initial - envelope.front().high > envelope.back().low - initial;
    if (rounding == Rounding::outwards) {
      if (lowest) envelope[1].low = envelope.front().low;
      if (!lowest) envelope[envelope.size() - 2].high = envelope.back().high;
    }
    envelope.erase(lowest ? envelope.begin() : envelope.end() - 1);
  }
}

}  // namespace

Envelope within(const Envelope& envelope, Range bounds, double tolerance) {
  Envelope inside;
  for (const Range& range : envelope) {
    if (range.high < bounds.low - tolerance || range.low > bounds.high + tolerance) continue;
    inside.push_back({std::clamp(range.low, bounds.low, bounds.high), std::clamp(range.high, bounds.low, bounds.high)});
  }
  return inside;
}

Envelope envelope_before(const Store& store, const Envelope& after, Range window_kw, Rounding rounding) {
  Envelope starts;
  for (const Range& change : possible_changes(store, window_kw)) {
    for (const Range& end : after) {
      starts.push_back({(end.low - change.high) / store.retention, (end.high - change.low) / store.retention});
    }
  }
  const double tolerance = store.level_tolerance() / envelope_tolerance_divisor;
  Envelope envelope = merged(within(starts, store.levels, tolerance), tolerance);
  limit_ranges(envelope, store.initial, rounding);
  return envelope;
}

}  // namespace gridfront::detail::problems
