#pragma once

#include "gridfront/framework/registry.hpp"

namespace gridfront {

void register_hub(Registry& registry);

}  // namespace gridfront
