#pragma once

#include "gridfront/framework/inputs.hpp"
#include "gridfront/problems/offgrid/offgrid.hpp"

namespace gridfront::detail::problems::offgrid {

/// Throws InputError, naming the limit, the first step and the shortfall, if even the most units of everything leave
/// too much unserved wherever the appliances run. Warns if they do so at every choice of starts that it tries.
void require_adequate(const Offgrid& problem, const Config& keys, Inputs& inputs);

}  // namespace gridfront::detail::problems::offgrid
