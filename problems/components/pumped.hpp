#pragma once

#include "gridfront/problems/components/store.hpp"

namespace gridfront::detail::problems {

struct Reservoir {
  double min_m3 = 0;
  double max_m3 = 0;
  double initial_m3 = 0;
};

/// Two reservoirs that share one body of water.
struct PumpedStorage {
  Reservoir upper;
  Reservoir lower;
  Curve generate;  ///< kW by flow in m3/h.
  Curve pump;
  double startup_cost = 0;

  [[nodiscard]] double water_m3() const { return upper.initial_m3 + lower.initial_m3; }
};

[[nodiscard]] Option pumped_option();
[[nodiscard]] PumpedStorage read_pumped(const Config& unit);

/// Its level is the upper reservoir's volume, bounded by whichever reservoir runs out of water or room first.
[[nodiscard]] Store make_store(const PumpedStorage& plant, double step_hours);

}  // namespace gridfront::detail::problems
