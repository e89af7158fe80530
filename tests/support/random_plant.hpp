#pragma once

#include "gridfront/framework/random.hpp"
#include "gridfront/problems/dispatch/checker.hpp"
#include "gridfront/problems/dispatch/dispatch.hpp"

#include "support/namespaces.hpp"

namespace gridfront::testing {

/// Units of any kind, with limits that often bind or coincide: stores that start full or empty, fixed-speed
/// machines, islands, negative prices, any cycle and several step lengths.
[[nodiscard]] Plant random_plant(RandomStream& random, bool with_self_discharge, std::size_t most_steps = 80,
                                 std::size_t most_units = 4);

/// One battery without pulses, under prices that keep each step's cost convex.
[[nodiscard]] Plant random_convex_plant(RandomStream& random, std::size_t most_steps);

/// In the hourly encoding. Null if the plant is refused as infeasible.
[[nodiscard]] std::unique_ptr<Dispatch> dispatch_of(const Plant& plant, const std::vector<Goal>& goals);

/// Requests for each unit in turn: noise, long pushes one way, huge numbers, infinities and NaN.
[[nodiscard]] std::vector<double> hostile_requests(const Plant& plant, RandomStream& random);

/// Draws a schedule first, then narrows the plant's levels and grid limits until the schedule only just fits. It may
/// still miss the cycle; the checker decides.
[[nodiscard]] Schedule fit_plant_to_random_schedule(Plant& plant, RandomStream& random);

}  // namespace gridfront::testing
