#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront::detail::problems {

void register_builtin_problems(Registry& registry);

}  // namespace gridfront::detail::problems
