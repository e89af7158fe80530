#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::problems::offgrid {

void register_offgrid(Registry& registry);

}  // namespace gridfront::detail::problems::offgrid
