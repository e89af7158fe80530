#include "gridfront/problems/repair/fleet.hpp"

#include <algorithm>

namespace gridfront {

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
  return {std::max(own_kw.low, -bus[step].discharge_room_kw - others_kw.high),
          std::clamp(bus[step].charge_room_kw - others_kw.low, 0.0, own_kw.high)};
}

}  // namespace gridfront
