#pragma once

#include "gridfront/framework/exact/solvable.hpp"
#include "gridfront/problems/dispatch/kernel.hpp"

namespace gridfront {

/// A plant's operation as a mixed-integer model with a stage a step, whose solutions are realised in the hourly
/// encoding. It refers to the kernel.
[[nodiscard]] ExactModel dispatch_equations(const Kernel& kernel, const std::vector<Goal>& goals);

}  // namespace gridfront
