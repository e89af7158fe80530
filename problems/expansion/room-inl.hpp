// What a radial network leaves each thing on it free to do, in SIMD lanes.
#if defined(GRIDFRONT_EXPANSION_ROOM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef GRIDFRONT_EXPANSION_ROOM_INL
#undef GRIDFRONT_EXPANSION_ROOM_INL
#else
#define GRIDFRONT_EXPANSION_ROOM_INL
#endif

#include <vector>

#include "gridfront/framework/simd/lanes-inl.hpp"
#include "gridfront/problems/expansion/network.hpp"

HWY_BEFORE_NAMESPACE();
namespace gridfront::detail::problems::expansion::HWY_NAMESPACE {

using namespace detail::HWY_NAMESPACE;

/// The powers that something could feed in; negative is drawing.
struct alignas(64) Leeway {
  Vec low;
  Vec high;
};

/// Everything on the network has a leeway. Deciding one after the other, each within room_for() it, keeps every line
/// within its limit and the whole in balance, if anything can. Taken from the cheapest on, that is also the cheapest
/// dispatch.
class NetworkRoom {
 public:
  explicit NetworkRoom(const Network& network)
      : buses_(&network.buses), inside_(network.buses.size()), passed_(network.buses.size()) {
    for (std::size_t bus = 0; bus < network.buses.size(); ++bus) {
      paths_.push_back(bus == 0 ? std::vector<std::size_t>() : paths_[network.buses[bus].parent]);
      if (bus > 0) paths_.back().push_back(bus);
    }
  }

  HWY_INLINE void clear() {
    for (Leeway& bus : inside_) bus = {zero(), zero()};
  }

  /// Between clear() and connect().
  HWY_INLINE void add(std::size_t bus, const Leeway& leeway) {
    inside_[bus] = {inside_[bus].low + leeway.low, inside_[bus].high + leeway.high};
  }

  HWY_INLINE void connect() {
    for (std::size_t bus = inside_.size(); --bus > 0;) {
      passed_[bus] = through_line(bus, inside_[bus]);
      add((*buses_)[bus].parent, passed_[bus]);
    }
  }

  /// The part of its own leeway that the rest can make way for; if none, the nearest end.
  [[nodiscard]] HWY_INLINE Leeway room_for(std::size_t bus, const Leeway& own) const {
    Leeway total = inside_[0];
    for (const std::size_t next : paths_[bus]) {
      const Leeway outside = through_line(next, {total.low - passed_[next].low, total.high - passed_[next].high});
      total = {outside.low + inside_[next].low, outside.high + inside_[next].high};
    }
    return {clamp(own.high - total.high, own.low, own.high), clamp(own.low - total.low, own.low, own.high)};
  }

  HWY_INLINE void narrow(std::size_t bus, const Leeway& from, const Leeway& to) {
    Leeway change = {to.low - from.low, to.high - from.high};
    for (; bus > 0; bus = (*buses_)[bus].parent) {
      add(bus, change);
      const Leeway passed = through_line(bus, inside_[bus]);
      change = {passed.low - passed_[bus].low, passed.high - passed_[bus].high};
      passed_[bus] = passed;
    }
    add(0, change);
  }

  /// Settles one thing as near to `wanted` as there is room for.
  HWY_INLINE Vec decide(std::size_t bus, const Leeway& own, Vec wanted) {
    const Leeway room = room_for(bus, own);
    const Vec kw = clamp(wanted, room.low, room.high);
    narrow(bus, own, {kw, kw});
    return kw;
  }

  /// What the lines and the balance lack if everything is at that end of its leeway.
  [[nodiscard]] HWY_INLINE Vec shortage_kw(Vec Leeway::*end) const {
    Vec sum = hn::Max(hn::Neg(inside_[0].*end), zero());
    for (std::size_t bus = 1; bus < inside_.size(); ++bus)
      sum = sum + hn::Max(passed_[bus].*end - inside_[bus].*end, zero());
    return sum;
  }

  /// What cannot be got rid of even if everything feeds in its least.
  [[nodiscard]] HWY_INLINE Vec excess_kw() const {
    Vec sum = hn::Max(inside_[0].low, zero());
    for (std::size_t bus = 1; bus < inside_.size(); ++bus)
      sum = sum + hn::Max(inside_[bus].low - passed_[bus].low, zero());
    return sum;
  }

 private:
  [[nodiscard]] HWY_INLINE Leeway through_line(std::size_t bus, const Leeway& leeway) const {
    const Vec limit = splat((*buses_)[bus].limit_kw);
    return {clamp(leeway.low, hn::Neg(limit), limit), clamp(leeway.high, hn::Neg(limit), limit)};
  }

  const std::vector<Network::Bus>* buses_;
  std::vector<std::vector<std::size_t>> paths_;  ///< From the grid to each bus, without bus 0.
  std::vector<Leeway> inside_;                   ///< Of a bus and all beyond it.
  std::vector<Leeway> passed_;                   ///< That, as far as its line carries it.
};

}  // namespace gridfront::detail::problems::expansion::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
