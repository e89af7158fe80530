// An input check of the `offgrid` sizing problem: can the largest design that the user allows serve the load?
#pragma once

#include "gridfront/framework/inputs.hpp"
#include "gridfront/problems/offgrid/offgrid.hpp"

namespace gridfront::detail::problems::offgrid {

/// Simulates the site with the maximum number of units of every part, and searches for appliance start times that keep
/// the unserved energy within `max_unserved`. If provably none exist, throws an InputError that names the first time
/// step with a shortfall, its size and the limiting part. If none are found but some may exist, only warns.
void require_adequate(const Offgrid& problem, const Config& keys, Inputs& inputs);

}  // namespace gridfront::detail::problems::offgrid
