#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::problems::expansion {

void register_expansion(Registry& registry);

}  // namespace gridfront::detail::problems::expansion
