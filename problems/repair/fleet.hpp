#pragma once

#include <vector>

#include "gridfront/problems/components/store.hpp"
#include "gridfront/problems/series/measure/calendar.hpp"

namespace gridfront::detail::problems {

/// What the bus allows all stores together in one step.
struct BusStep {
  /// The most that their powers may sum to while any of them charges. Negative where the load alone is too much.
  double charge_room_kw = 0;
  /// The most that they may feed in, net; never negative.
  double discharge_room_kw = 0;
  bool closes_cycle = false;
};

/// Stores on one bus: all that repair needs to know of a problem.
struct Fleet {
  Horizon horizon;
  std::vector<Store> stores;
  std::vector<BusStep> bus;

  /// The sum of the stores' powers, from all discharging to all charging.
  [[nodiscard]] Range power_kw() const;

  /// What one store could do in a step if all the others helped it.
  [[nodiscard]] Range window_kw(std::size_t step, const Store& store) const;

  /// Powers nearer than this are the same but for rounding.
  [[nodiscard]] double power_tolerance_kw() const { return 1e-12 * (power_kw().high - power_kw().low); }
};

}  // namespace gridfront::detail::problems
