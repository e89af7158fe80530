// Seeded generators of dispatch plants and storage schedules, for property tests.
#pragma once

#include "gridfront/framework/random.hpp"
#include "gridfront/problems/dispatch/checker.hpp"
#include "gridfront/problems/dispatch/dispatch.hpp"

#include "support/namespaces.hpp"

namespace gridfront::testing {

/// A plant with storage units of any kind. Edge cases are frequent on purpose: stores that start full or empty,
/// fixed-speed pumps, no grid connection, negative prices, every kind of cycle and several step lengths.
[[nodiscard]] Plant random_plant(RandomStream& random, bool with_self_discharge, std::size_t most_steps = 80,
                                 std::size_t most_units = 4);

/// A plant with one battery that has no pulse mode, and prices that make each step's cost convex in its power.
[[nodiscard]] Plant random_convex_plant(RandomStream& random, std::size_t most_steps);

/// The plant's dispatch problem in the hourly encoding. Null if the plant is rejected as infeasible; other errors
/// throw.
[[nodiscard]] std::unique_ptr<Dispatch> dispatch_of(const Plant& plant, const std::vector<Goal>& goals);

/// Requested powers for every step of the first unit, then of the second, and so on. They mix noise, long constant
/// stretches, huge numbers, infinities and NaN, all of which repair must make feasible.
[[nodiscard]] std::vector<double> extreme_requests(const Plant& plant, RandomStream& random);

/// Draws a schedule first, then narrows the plant's levels and grid limits until the schedule only just fits. The
/// schedule may still fail to close the cycle, so pass it to check_schedule() before relying on it.
[[nodiscard]] Schedule fit_plant_to_random_schedule(Plant& plant, RandomStream& random);

}  // namespace gridfront::testing
