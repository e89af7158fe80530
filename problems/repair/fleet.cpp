#include "gridfront/problems/repair/fleet.hpp"

#include <algorithm>

namespace gridfront::detail::problems {

Range Fleet::power_kw() const {
  Range total_kw;
  for (const Store& store : stores) {
    total_kw.low += store.power_kw().low;
    total_kw.high += store.power_kw().high;
  }
  return total_kw;
}

Range Fleet::window_kw(std::size_t step, const Store& store) const {
  const Range own_kw = store.power_kw();
  const Range total_kw = power_kw();
  const Range others_kw{total_kw.low - own_kw.low, total_kw.high - own_kw.high};
  // A mode stays available if the bus's limit falls short of the mode's minimum power only by rounding.
  const auto fitted_kw = [&](double room_kw, const Mode& mode) {
    const bool just_fits = room_kw > 0 && room_kw >= mode.min_kw() - power_tolerance_kw();
    return std::clamp(room_kw, just_fits ? mode.min_kw() : 0.0, mode.max_kw());
  };
  return {-fitted_kw(bus[step].discharge_room_kw + others_kw.high, store.discharge),
          fitted_kw(bus[step].charge_room_kw - others_kw.low, store.charge)};
}

}  // namespace gridfront::detail::problems
