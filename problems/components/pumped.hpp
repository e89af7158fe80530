// The pumped hydro storage component: its parameters, its configuration keys and its conversion to a Store, the generic
// storage model that the simulations use.
#pragma once

#include "gridfront/problems/components/store.hpp"

namespace gridfront::detail::problems {

struct Reservoir {
  double min_m3 = 0;
  double max_m3 = 0;
  double initial_m3 = 0;
};

/// A pump and a turbine between two reservoirs, whose total volume of water is constant.
struct PumpedStorage {
  Reservoir upper;
  Reservoir lower;
  Curve generate;           ///< The turbine's output in kW, by flow in m3/h. The first point is the minimum flow.
  Curve pump;               ///< The pump's input in kW, by flow in m3/h. The first point is the minimum flow.
  double startup_cost = 0;  ///< Paid whenever pumping or generating starts.

  [[nodiscard]] double water_m3() const { return upper.initial_m3 + lower.initial_m3; }
};

/// Declares the configuration keys of a storage unit of type `pumped`.
[[nodiscard]] Option pumped_option();
[[nodiscard]] PumpedStorage read_pumped(const Config& unit);

/// Describes the plant as a generic Store, whose level is the upper reservoir's volume in m3. Each bound on that level
/// comes from whichever reservoir becomes empty or full first.
[[nodiscard]] Store make_store(const PumpedStorage& plant, double step_hours);

}  // namespace gridfront::detail::problems
