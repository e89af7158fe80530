// The exact model of the `expansion` problem, which adds batteries to a distribution network. It is a mixed-integer
// linear program (MILP) whose optimum is a bound against which the search algorithms are measured.
#pragma once

#include <memory>

#include "gridfront/problems/expansion/expansion.hpp"

namespace gridfront::detail::problems::expansion {

/// Throws InputError if the number of candidate batteries times the number of hours is too large for the solver.
void require_solvable_size(const DistributionSystem& system);

/// Builds the model, which may place a battery at every candidate site (a technology at a bus) and dispatches with
/// perfect foresight. `hourly` is the problem in its hourly encoding, which has a decision variable for every battery's
/// and generator's power in every hour. The model's solutions are converted to that encoding.
[[nodiscard]] ExactModel expansion_equations(std::shared_ptr<const Expansion> hourly);

}  // namespace gridfront::detail::problems::expansion
