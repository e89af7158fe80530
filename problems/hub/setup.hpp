#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::problems::hub {

void register_hub(Registry& registry);

}  // namespace gridfront::detail::problems::hub
