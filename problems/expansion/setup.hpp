// Makes the `expansion` problem (adding batteries to a distribution network) available to configuration files.
#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::problems::expansion {

/// Registers the problem's configuration keys, and the factory that validates them and builds the problem.
void register_expansion(Registry& registry);

}  // namespace gridfront::detail::problems::expansion
