// Runs a stored solution on another problem, such as the same site with another year's data, for
// `gridfront simulate --from`. Only the solution's decision variables are carried over.
#pragma once

#include <string>

#include "gridfront/experiments/results/store.hpp"
#include "gridfront/framework/capabilities/simulation.hpp"

namespace gridfront::detail::experiments {

/// Evaluates the solution `id` on `problem`, and returns HasSimulation::simulate_solution(), or else the problem's
/// objectives, the violation, the breaches and the trace. Variables are matched by name. Throws InputError if either
/// side has a variable that the other lacks, or if a value is outside the problem's bounds.
[[nodiscard]] SimulationResult replay_solution(const ResultStore& store, const std::string& id,
                                               const Registry& registry, const Problem& problem);

}  // namespace gridfront::detail::experiments
