#pragma once

#include "gridfront/problems/hub/hub.hpp"

namespace gridfront::detail::problems::hub {

/// The units of a type are one set of variables, scaled by how many run: the problem is convex, so sharing equally is
/// best. The problem must outlive the result.
[[nodiscard]] ExactModel hub_equations(const Hub& problem);

}  // namespace gridfront::detail::problems::hub
