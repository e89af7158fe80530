// Makes the `hub` problem (choosing equipment to supply electricity and heat) available to configuration files.
#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::problems::hub {

/// Registers the energy hub problem as `type: hub`, with its configuration keys and a factory that reads them.
void register_hub(Registry& registry);

}  // namespace gridfront::detail::problems::hub
