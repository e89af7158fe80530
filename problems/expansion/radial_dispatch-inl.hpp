// Dispatch under line limits on a radial network, for the simulation kernel of the `expansion` problem. A Vec holds one
// value for each of several candidate solutions (SIMD lanes). Highway compiles this header once for each instruction
// set, which is why its include guard toggles.
#if defined(GRIDFRONT_EXPANSION_RADIAL_DISPATCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_EXPANSION_RADIAL_DISPATCH_INL
#undef GRIDFRONT_EXPANSION_RADIAL_DISPATCH_INL
#else
#define GRIDFRONT_EXPANSION_RADIAL_DISPATCH_INL
#endif

#include <vector>

#include "gridfront/framework/simd/lanes-inl.hpp"
#include "gridfront/problems/expansion/network.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::expansion::HWY_NAMESPACE {

using namespace detail::HWY_NAMESPACE;

/// An interval of power injections in kW. A negative injection draws power from the network.
struct alignas(64) PowerRange {
  Vec low;
  Vec high;
};

/// Dispatches devices (loads, generators, batteries and the grid connection) one at a time, by interval propagation on
/// the network's tree. Each device starts with a range of possible injections. If each in turn is fixed within its
/// feasible_range(), all line limits and the power balance hold at the end, provided that any dispatch satisfies them.
/// Giving each device its highest feasible injection, from the cheapest to the most expensive, also minimises the cost.
///
/// For each dispatch, call clear(), add() for every device, and aggregate(); then narrow or fix the devices.
class RadialDispatch {
 public:
  explicit RadialDispatch(const Network& network)
      : buses_(&network.buses), subtree_(network.buses.size()), line_flow_(network.buses.size()) {
    for (std::size_t bus = 0; bus < network.buses.size(); ++bus) {
      paths_.push_back(bus == 0 ? std::vector<std::size_t>() : paths_[network.buses[bus].parent]);
      if (bus > 0) paths_.back().push_back(bus);
    }
  }

  HWY_INLINE void clear() {
    for (PowerRange& bus : subtree_) bus = {zero(), zero()};
  }

  /// Adds a device's range to a bus. Call this only between clear() and aggregate().
  HWY_INLINE void add(std::size_t bus, const PowerRange& range) {
    subtree_[bus] = {subtree_[bus].low + range.low, subtree_[bus].high + range.high};
  }

  /// Sums the ranges from the leaves to the root, limiting each subtree's sum to the capacity of its line.
  HWY_INLINE void aggregate() {
    for (std::size_t bus = subtree_.size(); --bus > 0;) {
      line_flow_[bus] = clamp_to_line(bus, subtree_[bus]);
      add((*buses_)[bus].parent, line_flow_[bus]);
    }
  }

  /// Returns the part of a device's current range, `own`, that the rest of the network can balance. If there is no such
  /// part, returns the end of `own` that comes nearest.
  [[nodiscard]] HWY_INLINE PowerRange feasible_range(std::size_t bus, const PowerRange& own) const {
    // Walks from the root down to `bus`. `total` is the range of the sum of all injections as seen from the current
    // bus: its own subtree, plus what the rest of the network (`outside`) can send through the line from its parent.
    PowerRange total = subtree_[0];
    for (const std::size_t next : paths_[bus]) {
      const PowerRange outside =
          clamp_to_line(next, {total.low - line_flow_[next].low, total.high - line_flow_[next].high});
      total = {outside.low + subtree_[next].low, outside.high + subtree_[next].high};
    }
    // The injections must sum to 0, so the device gives the negative of the others' sum, which is `total` less `own`.
    return {clamp(own.high - total.high, own.low, own.high), clamp(own.low - total.low, own.low, own.high)};
  }

  /// Replaces a device's range `from` by `to`, and updates the sums on the path from its bus to the root.
  HWY_INLINE void narrow(std::size_t bus, const PowerRange& from, const PowerRange& to) {
    PowerRange change = {to.low - from.low, to.high - from.high};
    for (; bus > 0; bus = (*buses_)[bus].parent) {
      add(bus, change);
      const PowerRange line_flow = clamp_to_line(bus, subtree_[bus]);
      change = {line_flow.low - line_flow_[bus].low, line_flow.high - line_flow_[bus].high};
      line_flow_[bus] = line_flow;
    }
    add(0, change);
  }

  /// Fixes a device at the feasible injection nearest to `target`, and returns that injection.
  HWY_INLINE Vec fix_injection(std::size_t bus, const PowerRange& own, Vec target) {
    const PowerRange feasible = feasible_range(bus, own);
    const Vec kw = clamp(target, feasible.low, feasible.high);
    narrow(bus, own, {kw, kw});
    return kw;
  }

  /// The demand that cannot be met, for lack of supply or of line capacity, if every device is at the given end of its
  /// range. A load's `low` end is its full demand, and its `high` end is only its critical part, which must never be
  /// shed. The result is the deficit at the root, plus each subtree's deficit beyond what its line can carry.
  [[nodiscard]] HWY_INLINE Vec shortage_kw(Vec PowerRange::*end) const {
    Vec sum = hn::Max(hn::Neg(subtree_[0].*end), zero());
    for (std::size_t bus = 1; bus < subtree_.size(); ++bus)
      sum = sum + hn::Max(line_flow_[bus].*end - subtree_[bus].*end, zero());
    return sum;
  }

  /// The surplus that the network cannot absorb even if every device injects its minimum.
  [[nodiscard]] HWY_INLINE Vec excess_kw() const {
    Vec sum = hn::Max(subtree_[0].low, zero());
    for (std::size_t bus = 1; bus < subtree_.size(); ++bus)
      sum = sum + hn::Max(subtree_[bus].low - line_flow_[bus].low, zero());
    return sum;
  }

 private:
  [[nodiscard]] HWY_INLINE PowerRange clamp_to_line(std::size_t bus, const PowerRange& range) const {
    const Vec limit = splat((*buses_)[bus].limit_kw);
    return {clamp(range.low, hn::Neg(limit), limit), clamp(range.high, hn::Neg(limit), limit)};
  }

  const std::vector<Network::Bus>* buses_;
  std::vector<std::vector<std::size_t>> paths_;  ///< The buses from the root to each bus, excluding the root.
  std::vector<PowerRange> subtree_;              ///< The range of the net injection of each bus and its descendants.
  std::vector<PowerRange>
      line_flow_;  ///< The range of the flow to each bus's parent: subtree_ within the line's limit.
};

}  // namespace gridfront::detail::problems::expansion::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
