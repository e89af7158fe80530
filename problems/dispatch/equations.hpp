#pragma once

#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/problems/dispatch/ensemble.hpp"

namespace gridfront::detail::problems::dispatch {

/// A plant's operation as a mixed-integer model with a stage a step, whose solutions are realised in the hourly
/// encoding. Each scenario has its own operation, so the bounds hold for any policy. It refers to the ensemble.
[[nodiscard]] ExactModel dispatch_equations(const Ensemble& ensemble, const std::vector<Goal>& goals);

}  // namespace gridfront::detail::problems::dispatch
