// Makes the `offgrid` problem (sizing an isolated site) available to configuration files.
#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::problems::offgrid {

/// Registers the problem's configuration keys, and the factory that validates them and builds the problem.
void register_offgrid(Registry& registry);

}  // namespace gridfront::detail::problems::offgrid
