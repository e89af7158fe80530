#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::algorithms {

void register_builtin_algorithms(Registry& registry);

}  // namespace gridfront::detail::algorithms
