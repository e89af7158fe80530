#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::algorithms {

/// `random`: uniform sampling, the floor that every comparison needs.
void register_random_search(Registry& registry);

}  // namespace gridfront::detail::algorithms
