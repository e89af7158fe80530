#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront {

void register_expansion(Registry& registry);

}  // namespace gridfront
