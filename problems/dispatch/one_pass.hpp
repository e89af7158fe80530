#pragma once

#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/problems/dispatch/ensemble.hpp"

namespace gridfront::detail::problems::dispatch {

/// For a plant with one store: the relaxation in which each step's cost is its convex hull and starting is free. The
/// model refers to the ensemble.
[[nodiscard]] ExactModel dispatch_in_one_pass(const Ensemble& ensemble, const std::vector<Goal>& goals);

}  // namespace gridfront::detail::problems::dispatch
