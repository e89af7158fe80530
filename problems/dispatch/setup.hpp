#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::problems::dispatch {

void register_dispatch(Registry& registry);

}  // namespace gridfront::detail::problems::dispatch
