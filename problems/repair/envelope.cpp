#include "gridfront/problems/repair/envelope.hpp"

#include <algorithm>

namespace gridfront::detail::problems {
namespace {

/// A pump and a turbine that each have one fixed speed can split an envelope without end.
constexpr std::size_t most_ranges = 64;

/// What the level can change by in a step: nothing, or a range for each mode that the window has room for.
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

/// Keeps the ranges nearest to the initial level as they are, since staying there is always possible.
void limit_ranges(Envelope& envelope, double initial, Rounding rounding) {
  while (envelope.size() > most_ranges) {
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
  // Well inside what the forward pass forgives, so that it can always follow.
  const double tolerance = store.level_tolerance() / 16;
  Envelope envelope = merged(within(starts, store.levels, tolerance), tolerance);
  limit_ranges(envelope, store.initial, rounding);
  return envelope;
}

}  // namespace gridfront::detail::problems
